package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.TabuSearch;

/** Turns a network of signals into one of PDUs. To the search, a PDU is a long signal on whole bytes. */
final class PduCompiler {
    /** The search for the wiring that PDUs are formed for, and that the later search can hardly leave. */
    private static final long WIRING_WORK = 8_000_000;

    /** One PDU fewer is at first worth this part of a slot; less saves hardly any. */
    private static final int LEAST_SPARE_SHARE = 64;

    /** And at last this part, beyond which the slots grow faster than the buffers shrink. */
    private static final int MOST_SPARE_SHARE = 4;

    private final Compiled loose;
    private final Network network;
    private final Bus bus;
    private final ImageOrder imageOrder;
    private final List<Signal> signals;
    private final Errors errors = new Errors();
    private final Set<String> names = new HashSet<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    private PduCompiler(Compiled loose) {
        this.loose = loose;
        network = loose.network();
        bus = network.bus();
        signals = loose.signals();
        imageOrder = new ImageOrder(bus);
    }

    /** Takes what was compiled with one transmission for each signal. */
    static Compiled compile(Compiled loose, String files, NetworkCompiler.Earlier earlier) {
        return new PduCompiler(loose).compile(files, earlier);
    }

    private Compiled compile(String files, NetworkCompiler.Earlier earlier) {
        Messages messages = new Messages(bus, signals, errors);
        messages.addStated(loose.database(), earlier.pdus(), loose.findings(), files);
        messages.addKept(earlier.pdus(), network.transmissions(), loose.findings());
        errors.throwIfAny();
        List<Pdu> pdus = new ArrayList<>();
        List<Transmission> transmissions = new ArrayList<>();
        messages.pdus().forEach(pdu -> add(pdu, unique(pdu.name()), pdus, transmissions));
        errors.throwIfAny();
        earlier.pdus().forEach(gone -> names.add(gone.name()));
        int[] unhomed = messages.loose();
        Network ungrouped = network.withTransmissions(
                Stream.concat(transmissions.stream(), Arrays.stream(unhomed).mapToObj(network::transmission))
                        .toList());
        if (unhomed.length > 0) {
            for (PduBits formed : group(unhomed, wiring(ungrouped, earlier), transmissions)) {
                add(
                        Pdu.of("", formed.bytes(), formed.instances()),
                        newName(network.transmission(formed.instances().get(0).signal())),
                        pdus,
                        transmissions);
            }
        }
        errors.throwIfAny();
        return new Compiled(
                loose.database(),
                network.withTransmissions(transmissions),
                signals,
                new Compiled.Pdus(pdus, unhomed.length > 0),
                Compiled.Events.NONE,
                ungrouped,
                loose.findings());
    }

    /** Where buffers are short, slow signals join faster PDUs, ever more freely until a rough schedule has enough. */
    private List<PduBits> group(int[] unhomed, Assignment wiring, List<Transmission> fixed) {
        List<PduBits> best = PduGrouping.group(network, signals, unhomed, wiring, 0);
        int least = Instance.of(network).isShortOfFrames() ? missingBuffers(best, wiring, fixed) : 0;
        for (int share = LEAST_SPARE_SHARE; least > 0 && share >= MOST_SPARE_SHARE; share /= 2) {
            List<PduBits> fewer =
                    PduGrouping.group(network, signals, unhomed, wiring, (double) bus.usableBits() / share);
            int missing = missingBuffers(fewer, wiring, fixed);
            best = missing < least ? fewer : best;
            least = Math.min(missing, least);
        }
        return best;
    }

    private int missingBuffers(List<PduBits> formed, Assignment wiring, List<Transmission> fixed) {
        List<Transmission> all = new ArrayList<>(fixed);
        for (PduBits bits : formed) {
            Transmission whole = transmission(Pdu.of("", bits.bytes(), bits.instances()), "");
            if (lacksGatewayTime(whole)) {
                return 0;
            }
            IntStream.range(0, whole.copies()).mapToObj(whole::asCopy).forEach(all::add);
        }
        Network trial = network.withTransmissions(all);
        return Score.of(trial, new ScheduleBuilder(Instance.of(trial), wiring, List.of(), 0, 1).build())
                .excess();
    }

    /** The seed is fixed, so that the same input has the same PDUs in every run. */
    private static Assignment wiring(Network ungrouped, NetworkCompiler.Earlier earlier) {
        Network pinned = ungrouped;
        for (int ecu = 0; ecu < ungrouped.ecus().size(); ecu++) {
            String channel = earlier.ecuChannels().getOrDefault(ungrouped.senderName(ecu), "");
            if (ungrouped.ecu(ecu).role() == Role.FREE && (channel.equals("A") || channel.equals("B"))) {
                pinned = pinned.withRole(ecu, Role.pinnedTo(Channel.valueOf(channel)));
            }
        }
        Instance instance = Instance.of(pinned);
        return new TabuSearch(instance, new LoadModel(instance), SenderBounds.demand(instance), 1)
                .search(List.of(), WIRING_WORK)
                .get(0)
                .assignment();
    }

    private String unique(String wanted) {
        String name = wanted;
        while (!names.add(name)) {
            name = wanted + "_" + (numbers.merge(wanted, 1, Integer::sum) + 1);
        }
        return name;
    }

    private String newName(Transmission signal) {
        long micros = signal.periodMicros(bus);
        String stem =
                network.senderName(signal.sender()) + "_" + (micros % 1000 == 0 ? micros / 1000 + "ms" : micros + "us");
        return Stream.generate(() -> stem + "_" + numbers.merge(stem, 1, Integer::sum))
                .filter(names::add)
                .findFirst()
                .orElseThrow();
    }

    /** A PDU asks for all that any of its signals does. */
    private Transmission transmission(Pdu draft, String name) {
        List<Transmission> members = draft.signals().stream()
                .map(at -> network.transmission(at.signal()))
                .toList();
        Windows.Window window = window(draft, members);
        return new Transmission(
                name,
                members.get(0).sender(),
                members.stream()
                        .flatMap(member -> member.receivers().stream())
                        .distinct()
                        .sorted()
                        .toList(),
                8 * draft.bytes(),
                new Cadence(
                        window.period(),
                        window.first(),
                        window.end(),
                        members.stream().allMatch(Transmission::mayWrap)
                                || members.stream().anyMatch(member -> member.copies() > 1),
                        members.stream().mapToInt(Transmission::copies).max().orElse(1),
                        0),
                members.stream().anyMatch(Transmission::faultTolerant),
                members.stream().map(Transmission::variants).reduce(VariantSet.NONE, VariantSet::union),
                Transmission.Alignment.WITHIN_BYTES);
    }

    private void add(Pdu draft, String name, List<Pdu> pdus, List<Transmission> transmissions) {
        Transmission whole = transmission(draft, name);
        check(whole, signals.get(draft.signals().get(0).signal()).where());
        Pdu pdu = new Pdu(
                name,
                draft.bytes(),
                draft.kind(),
                draft.id(),
                network.senderName(whole.sender()),
                draft.timing().isCyclic() ? draft.timing() : Timing.every(whole.periodMicros(bus)),
                draft.signals(),
                draft.groups(),
                draft.comment());
        for (int copy = 0; copy < whole.copies(); copy++) {
            pdus.add(pdu);
            transmissions.add(whole.asCopy(copy));
        }
    }

    /** Every window holds at a period of one cycle, so there is always one. */
    private Windows.Window window(Pdu draft, List<Transmission> members) {
        for (int period = members.stream().mapToInt(Transmission::period).min().orElse(1); period > 1; period /= 2) {
            int first = 0;
            int end = period;
            for (int m = 0; m < members.size(); m++) {
                Transmission member = members.get(m);
                Windows.Window own = member.period() == period
                        ? new Windows.Window(period, member.firstCycle(), member.endCycle())
                        : Windows.at(
                                        signals.get(draft.signals().get(m).signal())
                                                .timing(),
                                        period,
                                        bus.cycleMicros())
                                .orElse(new Windows.Window(period, 0, 0));
                first = Math.max(first, own.first());
                end = Math.min(end, own.end());
            }
            if (first < end) {
                return new Windows.Window(period, first, end);
            }
        }
        return new Windows.Window(1, 0, 1);
    }

    private void check(Transmission pdu, Location where) {
        int neededBits = pdu.bits() + bus.payloadBits() - bus.usableBits();
        if (pdu.bits() > bus.usableBits()) {
            errors.add(
                    where,
                    "the PDU " + Errors.quote(pdu.name()) + " takes " + neededBits / 8 + " bytes"
                            + (bus.profile().updateBits() ? " with its update bit" : "") + ", more than the frame's "
                            + bus.payloadBits() / 8,
                    neededBits > Limits.PAYLOAD_BITS
                            ? "Split the message"
                            : "Give --payload " + (neededBits + 15) / 16 * 2 + "B or --payload auto");
        } else if (lacksGatewayTime(pdu)) {
            errors.add(
                    where,
                    "the PDU " + Errors.quote(pdu.name()) + " is sent every " + Timing.millis(pdu.periodMicros(bus))
                            + " ms, too often for the gateway to forward it in time",
                    "Give a shorter --gateway-delay or --payload, list " + network.senderName(pdu.sender())
                            + " in --common, or --pin it and its receivers to one channel");
        }
    }

    private boolean lacksGatewayTime(Transmission pdu) {
        Role role = network.ecu(pdu.sender()).role();
        return !imageOrder.leavesTime(pdu)
                && role != Role.COMMON
                && pdu.receivers().stream()
                        .map(ecu -> network.ecu(ecu).role())
                        .anyMatch(other -> other != Role.COMMON && (other != role || role == Role.FREE));
    }
}
