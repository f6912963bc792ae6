package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;

/**
 * Everything there is to schedule. A network without variants has a single one.
 *
 * @param senders the ECUs, and last the gateway
 * @param events the PDUs of the dynamic segment
 */
public record Network(
        Bus bus, List<String> variants, List<Ecu> senders, List<Transmission> transmissions, List<Event> events) {
    public Network {
        variants = List.copyOf(variants);
        senders = List.copyOf(senders);
        transmissions = List.copyOf(transmissions);
        events = List.copyOf(events);
    }

    public static Network of(
            Bus bus, String gateway, List<String> variants, List<Ecu> ecus, List<Transmission> transmissions) {
        List<Ecu> senders = new ArrayList<>(ecus);
        senders.add(new Ecu(gateway, Role.GATEWAY, VariantSet.firstN(variants.size())));
        return new Network(bus, variants, senders, transmissions, List.of());
    }

    public List<Ecu> ecus() {
        return senders.subList(0, gateway());
    }

    /** The gateway's index among the senders. */
    public int gateway() {
        return senders.size() - 1;
    }

    public Ecu ecu(int index) {
        return senders.get(index);
    }

    public Transmission transmission(int index) {
        return transmissions.get(index);
    }

    public VariantSet allVariants() {
        return ecu(gateway()).variants();
    }

    public String senderName(int sender) {
        return ecu(sender).name();
    }

    public Placement placement(int transmission, int sender, Channel channel, int slot, int cycle, int offset) {
        return new Placement(transmission, sender, sender == gateway(), channel, slot, cycle, offset);
    }

    /** Rule R3: the variants in which a one-port receiver on the channel needs the transmission. */
    public VariantSet neededOn(Channel channel, Transmission transmission, Assignment assignment) {
        VariantSet present = VariantSet.NONE;
        Wiring wiring = Wiring.only(channel);
        List<Integer> receivers = transmission.receivers();
        for (int i = 0; i < receivers.size(); i++) {
            int receiver = receivers.get(i);
            if (assignment.of(receiver) == wiring) {
                present = readIn(transmission, i).union(present);
            }
        }
        return present;
    }

    /** The variants in which a receiver is fitted and gets something from it. Takes the position among the receivers. */
    public VariantSet readIn(Transmission transmission, int nth) {
        return ecu(transmission.receivers().get(nth)).variants().intersection(transmission.variantsFor(nth));
    }

    /** The variants in which the gateway forwards it. */
    public VariantSet forwardedIn(Transmission transmission, Assignment assignment) {
        Wiring wiring = assignment.of(transmission.sender());
        return wiring == Wiring.AB ? VariantSet.NONE : neededOn(wiring.home().other(), transmission, assignment);
    }

    /** The most bits per 64 cycles that events can take through the gateway. */
    public long forwardedEvents(Assignment assignment) {
        long volume = 0;
        for (Event event : events) {
            volume += forwardedIn(event.pdu(), assignment).isEmpty()
                    ? 0
                    : event.pdu().volume();
        }
        return volume;
    }

    /** The variants in which a placement is on the bus: an image only where it is needed. */
    public VariantSet variantsOf(Placement placement, Assignment assignment) {
        Transmission transmission = transmission(placement.transmission());
        return placement.isImage() ? neededOn(placement.channel(), transmission, assignment) : transmission.variants();
    }

    /** Rule R8: whether two senders cannot own the same cycle of a slot. */
    public boolean areRivals(int first, int second) {
        return first != second && ecu(first).variants().intersects(ecu(second).variants());
    }

    /** Rule R8: the cycles of its slot that a placement makes its sender own. */
    public long ownedCycles(Placement placement) {
        return bus.protocol()
                .ownedCycles(Cycles.of(transmission(placement.transmission()).period(), placement.cycle()));
    }

    /** Whether the sender is on every channel, as a sync node must be. The gateway stands in only as a third. */
    public boolean canHaveKeySlot(int sender) {
        return sender == gateway()
                ? !bus.singleChannel() && bus.profile().coldStartNodes() > 2 && gatewayNode() == sender
                : bus.singleChannel() || ecu(sender).isCommon();
    }

    /** The sender whose controller the gateway uses: itself, or the ECU that houses it. */
    public int gatewayNode() {
        String host = bus.profile().gateway().host();
        return host.isEmpty()
                ? gateway()
                : IntStream.range(0, gateway())
                        .filter(ecu -> senderName(ecu).equals(host))
                        .findFirst()
                        .orElse(gateway());
    }

    /** A common receiver takes the original, and leaves the image to the one-port ones. */
    public boolean reads(int receiver, Placement placement, Assignment assignment, int variant) {
        return placement.isReadBy(assignment.of(receiver))
                && ecu(receiver).variants().contains(variant);
    }

    /** Rule R9: how many common ECUs need a key slot. An existing bus keeps those that it has. */
    public int syncEcus() {
        return bus.singleChannel() || bus.profile().isExistingBus() ? 0 : 2;
    }

    /** Rules R9 and P5: how many nodes are to start the variant's bus. 0 if it has too few to start. */
    public int coldStartNodes(int variant) {
        if (bus.profile().isExistingBus()) {
            return 0;
        }
        int wanted = bus.profile().coldStartNodes() > 0 ? bus.profile().coldStartNodes() : bus.singleChannel() ? 3 : 2;
        return ableToStart(variant) < 2 ? 0 : Math.min(ableToStart(variant), wanted);
    }

    /** Whether some variant of the sender has no cold-start node to spare. */
    public boolean mustHaveKeySlot(int sender) {
        return canHaveKeySlot(sender)
                && Arrays.stream(ecu(sender).variants().toArray())
                        .anyMatch(variant -> coldStartNodes(variant) == ableToStart(variant));
    }

    private int ableToStart(int variant) {
        return (int) IntStream.range(0, senders.size())
                .filter(sender ->
                        canHaveKeySlot(sender) && ecu(sender).variants().contains(variant))
                .count();
    }

    /** Whether anything is sent several times a cycle (rule P8). */
    public boolean hasFastPdus() {
        return transmissions.stream().anyMatch(sent -> sent.copies() > 1);
    }

    /** Whether the input names variants. */
    public boolean hasVariants() {
        return !variants.equals(List.of(VariantSet.SOLE_NAME));
    }

    public List<String> variantNames(VariantSet set) {
        return Arrays.stream(set.toArray()).mapToObj(variants::get).toList();
    }

    public Network withBus(Bus newBus) {
        return new Network(newBus, variants, senders, transmissions, events);
    }

    public Network withTransmissions(List<Transmission> others) {
        return new Network(bus, variants, senders, others, events);
    }

    public Network withEvents(List<Event> others) {
        return new Network(bus, variants, senders, transmissions, others);
    }

    public Network withRole(int ecu, Role role) {
        List<Ecu> changed = new ArrayList<>(senders);
        changed.set(ecu, ecu(ecu).withRole(role));
        return new Network(bus, variants, changed, transmissions, events);
    }

    /** The same transmissions as one car that has them all. */
    public Network withoutVariants() {
        VariantSet only = VariantSet.of(0);
        return new Network(
                bus,
                List.of(VariantSet.SOLE_NAME),
                senders.stream()
                        .map(ecu -> new Ecu(ecu.name(), ecu.role(), only))
                        .toList(),
                transmissions.stream().map(each -> each.withVariants(only)).toList(),
                List.of());
    }

    /** Those of these that are sent in the variant where they have the most volume. */
    public List<Transmission> inBusiestVariant(List<Transmission> some) {
        long[] volume = new long[variants.size()];
        for (Transmission sent : some) {
            for (int variant : sent.variants().toArray()) {
                volume[variant] += sent.volume();
            }
        }
        int busiest = IntStream.range(0, volume.length)
                .boxed()
                .max(Comparator.comparingLong(variant -> volume[variant]))
                .orElseThrow();
        return some.stream().filter(sent -> sent.variants().contains(busiest)).toList();
    }

    /** Whether some wiring sends it through the gateway. */
    public boolean mayCross(Transmission transmission) {
        return Ecu.mayBeApart(senders, transmission.sender(), transmission.receivers());
    }
}
