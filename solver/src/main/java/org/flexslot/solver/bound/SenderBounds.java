package org.flexslot.solver.bound;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Spacing;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.SlotOwners;

/** The bounds that need no assignment: what each sender fills on its own. */
public final class SenderBounds {
    private SenderBounds() {}

    /** For every ECU, the least demand of its signals. */
    public static int[] demand(Instance instance) {
        SlotOwners baseline = SlotOwners.ofBaseline(instance);
        int[] overflow = BaselineOverflow.demand(instance);
        return IntStream.range(0, overflow.length)
                .map(ecu -> Math.max(
                        PackingBound.demand(instance, ecu),
                        Math.max(baseline.demandOf(ecu, Channel.A), baseline.demandOf(ecu, Channel.B)) + overflow[ecu]))
                .toArray();
    }

    /** The same for each of these payloads, a little weaker and far quicker: each ECU counts in its busiest variant alone. */
    public static List<LowerBound> byPayload(Instance instance, List<Integer> payloadBits) {
        Network network = instance.network();
        List<List<Transmission>> busiest = IntStream.range(0, network.ecus().size())
                .mapToObj(ecu -> network.inBusiestVariant(Arrays.stream(instance.transmissionsOf(ecu))
                        .mapToObj(network::transmission)
                        .toList()))
                .toList();
        return payloadBits.stream()
                .map(bits -> {
                    instance.checkCancelled();
                    Instance resized = instance.with(Design.of(bits).applyTo(instance.problem()));
                    return overall(
                            resized,
                            busiest.stream()
                                    .mapToInt(sent -> PackingBound.demand(resized, sent))
                                    .toArray());
                })
                .toList();
    }

    /** The paper's LBSC: no schedule on one channel is shorter. */
    public static int singleChannel(Instance instance) {
        int[] demand = IntStream.range(0, instance.network().ecus().size())
                .map(ecu -> PackingBound.demand(instance, ecu))
                .toArray();
        return stacked(instance, demand);
    }

    /** The slots that senders with these costs fill on one channel. */
    public static int stacked(Instance instance, int[] demand) {
        return Arithmetic.ceilDiv(
                Cliques.weight(Cliques.of(instance.network(), demand).get(0), demand), instance.demandPerSlot());
    }

    /** Half of all senders' slots, a sender that cannot be split, the key slots, or the end of the baseline. */
    public static LowerBound overall(Instance instance, int[] demand) {
        Network network = instance.network();
        if (instance.problem().extendsABus()) {
            return RoomBound.of(instance).max(new LowerBound(spanned(instance), LowerBound.Source.SPACING));
        }
        int slots = stacked(instance, demand);
        if (network.bus().singleChannel()) {
            slots = Math.max(slots, withKeySlots(instance, demand));
        } else {
            slots = Math.max(
                    Math.max(
                            network.syncEcus(),
                            Arrays.stream(network.allVariants().toArray())
                                    .map(network::coldStartNodes)
                                    .max()
                                    .orElse(0)),
                    Arithmetic.ceilDiv(slots, 2));
            for (int ecu = 0; ecu < demand.length; ecu++) {
                if (!network.ecu(ecu).isCommon()) {
                    slots = Math.max(slots, Arithmetic.ceilDiv(demand[ecu], instance.demandPerSlot()));
                }
            }
        }
        SlotOwners baseline = SlotOwners.ofBaseline(instance);
        int kept = Math.max(baseline.length(Channel.A), baseline.length(Channel.B));
        return new LowerBound(kept, LowerBound.Source.BASELINE)
                .max(new LowerBound(network.bus().idOfSlot(slots), LowerBound.Source.SENDERS))
                .max(new LowerBound(spanned(instance), LowerBound.Source.SPACING));
    }

    /** On one channel a variant's ECUs stand in a row, and those that start the bus take at least a slot each. */
    private static int withKeySlots(Instance instance, int[] demand) {
        Network network = instance.network();
        int slot = instance.demandPerSlot();
        int most = 0;
        for (int variant : network.allVariants().toArray()) {
            int[] fitted = IntStream.range(0, demand.length)
                    .filter(ecu -> network.ecu(ecu).variants().contains(variant))
                    .map(ecu -> demand[ecu])
                    .toArray();
            int forKeySlots = Arrays.stream(fitted)
                    .map(own -> Math.max(0, slot - own))
                    .sorted()
                    .limit(network.coldStartNodes(variant))
                    .sum();
            most = Math.max(most, Arrays.stream(fitted).sum() + forKeySlots);
        }
        return Arithmetic.ceilDiv(most, slot);
    }

    /** Rule P8: a fast PDU reaches far into the cycle from its first slot, and each sender needs some of those for its own. */
    private static int spanned(Instance instance) {
        Network network = instance.network();
        List<Transmission> fast = network.transmissions().stream()
                .filter(pdu -> pdu.copies() > 1 && pdu.copy() == 0)
                .toList();
        int most = 0;
        for (int variant : network.allVariants().toArray()) {
            for (int copies : new int[] {2, 4}) {
                int firstSlots = fast.stream()
                        .filter(pdu -> pdu.copies() >= copies && pdu.variants().contains(variant))
                        .collect(Collectors.groupingBy(Transmission::sender))
                        .values()
                        .stream()
                        .mapToInt(
                                own -> Arithmetic.ceilDiv(PackingBound.demand(instance, own), instance.demandPerSlot()))
                        .sum();
                if (firstSlots > 0) {
                    most = Math.max(
                            most,
                            Arithmetic.ceilDiv(
                                            firstSlots, network.bus().channels().size())
                                    + Spacing.slotsAfterFirst(network.bus(), copies, copies - 1));
                }
            }
        }
        return most;
    }
}
