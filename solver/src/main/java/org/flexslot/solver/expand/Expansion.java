package org.flexslot.solver.expand;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Cycles;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Lazy;

/** The one way from a schedule to what goes onto the bus. It takes any schedule, valid or not. */
public final class Expansion {
    private static final String CLUSTER_NAME = "FlexRay";

    private final Compiled compiled;
    private final Network network;
    private final Schedule schedule;
    private final Lazy<Map<List<Integer>, List<Placement>>> bySlot;

    private Expansion(Compiled compiled, Schedule schedule) {
        this.compiled = compiled;
        this.network = compiled.network();
        this.schedule = schedule;
        bySlot = new Lazy<>(() -> schedule.placements().stream().collect(Collectors.groupingBy(Expansion::slotOf)));
    }

    /** Takes an input whose design and PDUs are decided. */
    public static Deployment expand(Compiled compiled, Schedule schedule) {
        return EventFrames.add(compiled, schedule, staticSegment(compiled, schedule));
    }

    public static Deployment staticSegment(Compiled compiled, Schedule schedule) {
        return new Expansion(compiled, schedule).expand();
    }

    private Deployment expand() {
        BusTiming timing = new BusTiming(network.bus(), schedule.slots());
        List<SignalPlace> carried =
                schedule.placements().stream().map(this::place).toList();
        Cluster stated = compiled.database().cluster();
        List<Node> nodes = nodes(ProtocolParameters.ofController(timing));
        FrameBuilder builder = new FrameBuilder(compiled, schedule, carried);
        List<Frame> frames = Arrays.stream(network.allVariants().toArray())
                .parallel()
                .mapToObj(builder::framesOf)
                .flatMap(List::stream)
                .toList();
        Cluster cluster = Cluster.of(
                stated.name().isEmpty() ? CLUSTER_NAME : stated.name(),
                network.bus(),
                network.senderName(network.gatewayNode()),
                ProtocolParameters.ofCluster(timing));
        List<Pdu> pdus = compiled.pdus().byTransmission();
        Database bus = new Database(
                cluster,
                compiled.database().variants(),
                nodes,
                compiled.signals(),
                IntStream.range(0, pdus.size())
                        .filter(t -> network.transmission(t).copy() == 0)
                        .mapToObj(pdus::get)
                        .toList(),
                frames);
        return pdus.isEmpty()
                ? new Deployment(bus, carried, List.of(), stated.gateway())
                : new Deployment(
                        bus,
                        carried.stream().flatMap(this::signalsAt).toList(),
                        schedule.placements().stream().map(this::pduPlace).toList(),
                        stated.gateway());
    }

    private PduPlace pduPlace(Placement p) {
        return new PduPlace(
                compiled.pdus().byTransmission().get(p.transmission()),
                network.senderName(p.sender()),
                p.channel(),
                p.slot(),
                p.cycle(),
                network.transmission(p.transmission()).period(),
                p.offset(),
                p.updateBit());
    }

    private Stream<SignalPlace> signalsAt(SignalPlace pdu) {
        return compiled.pdus().byTransmission().get(pdu.signal()).signals().stream()
                .map(instance -> {
                    Signal signal = compiled.signals().get(instance.signal());
                    int offset = pdu.offset()
                            + BitPositions.toOffset(
                                    network.bus().bigEndian(),
                                    instance.bigEndian(),
                                    instance.position(),
                                    signal.bits());
                    VariantSet variants = signal.variants().isEmpty()
                            ? pdu.variants()
                            : signal.variants().intersection(pdu.variants());
                    return new SignalPlace(
                            instance.signal(),
                            pdu.sender(),
                            pdu.isImage(),
                            pdu.channel(),
                            pdu.slot(),
                            pdu.baseCycle(),
                            pdu.repetition(),
                            offset,
                            instance.bigEndian(),
                            variants);
                });
    }

    /** In the order of the network's senders. */
    private List<Node> nodes(Map<String, String> parameters) {
        Map<String, Integer> indices = compiled.database().nodeIndices();
        List<Node> nodes = new ArrayList<>();
        for (Ecu ecu : network.bus().singleChannel() || network.gatewayNode() != network.gateway()
                ? network.ecus()
                : network.senders()) {
            int sender = nodes.size();
            Node stated = compiled.database().nodes().get(requireNonNull(indices.get(ecu.name())));
            nodes.add(new Node(
                    ecu.name(),
                    stated.role(),
                    true,
                    network.hasVariants() ? ecu.variants() : VariantSet.NONE,
                    Optional.of(
                            sender == network.gateway()
                                    ? Wiring.AB
                                    : schedule.assignment().of(sender)),
                    schedule.keySlots().stream()
                            .filter(key -> key.ecu() == sender)
                            .map(key -> new Node.KeySlotUse(key.slot(), true))
                            .findFirst(),
                    parameters,
                    stated.comment()));
        }
        return nodes;
    }

    /** Where a transmission is a PDU, this is the place of the whole. */
    private SignalPlace place(Placement p) {
        Transmission transmission = network.transmission(p.transmission());
        VariantSet variants = network.variantsOf(p, schedule.assignment());
        boolean isAgainstBus = transmission.alignment() != Transmission.Alignment.ANY && keepsItsByteOrder(p);
        return new SignalPlace(
                p.transmission(),
                p.sender(),
                p.isImage(),
                p.channel(),
                p.slot(),
                p.cycle(),
                transmission.period(),
                p.offset(),
                network.bus().bigEndian() != isAgainstBus,
                // An image that nobody needs is on the bus all the same.
                variants.isEmpty() ? transmission.variants() : variants);
    }

    /** The search leaves room for that, but a baseline may have the signal off a byte's start, or its padding in use. */
    private boolean keepsItsByteOrder(Placement p) {
        Transmission transmission = network.transmission(p.transmission());
        int bits = transmission.bits();
        if (p.offset() < 0 || !BitPositions.allows(true, false, p.offset(), bits)) {
            return false;
        } else if (transmission.paddedBits() == bits) {
            return true;
        }
        long cycles = Cycles.of(transmission.period(), p.cycle());
        VariantSet variants = network.variantsOf(p, schedule.assignment());
        return transmission.bitsAt(p.offset(), network.bus().payloadBits()) > bits
                && requireNonNull(bySlot.get().get(slotOf(p))).stream()
                        .filter(other -> other.offset() >= p.offset() + bits
                                && other.offset() < p.offset() + transmission.paddedBits())
                        .noneMatch(other -> (Cycles.of(
                                                        network.transmission(other.transmission())
                                                                .period(),
                                                        other.cycle())
                                                & cycles)
                                        != 0
                                && network.variantsOf(other, schedule.assignment())
                                        .intersects(variants));
    }

    private static List<Integer> slotOf(Placement p) {
        return List.of(p.channel().index(), p.slot());
    }
}
