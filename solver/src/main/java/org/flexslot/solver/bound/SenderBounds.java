package org.flexslot.solver.bound;

import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.LowerBound;
import org.flexslot.model.Network;
import org.flexslot.solver.Arithmetic;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.SlotBook;

/** The bounds that need no assignment: what each sender fills on its own. */
public final class SenderBounds {
    private SenderBounds() {}

    /** For every ECU, the least cost of its signals. */
    public static int[] units(Instance instance) {
        SlotBook baseline = SlotBook.ofBaseline(instance);
        int[] overflow = BaselineOverflow.units(instance);
        return IntStream.range(0, overflow.length)
                .map(ecu -> Math.max(
                        PackingBound.units(instance, ecu),
                        Math.max(baseline.unitsOf(ecu, Channel.A), baseline.unitsOf(ecu, Channel.B)) + overflow[ecu]))
                .toArray();
    }

    /** The paper's LBSC: no schedule on one channel is shorter. */
    public static int singleChannel(Instance instance) {
        int[] units = IntStream.range(0, instance.network().ecus().size())
                .map(ecu -> PackingBound.units(instance, ecu))
                .toArray();
        return stacked(instance, units);
    }

    /** The slots that senders with these costs fill on one channel. */
    public static int stacked(Instance instance, int[] units) {
        return Arithmetic.ceilDiv(
                Cliques.weight(Cliques.of(instance.network(), units).get(0), units), instance.unitsPerSlot());
    }

    /** Half of all senders' slots, a sender that cannot be split, the key slots, or the end of the baseline. */
    public static LowerBound overall(Instance instance, int[] units) {
        Network network = instance.network();
        int slots = stacked(instance, units);
        if (!network.bus().singleChannel()) {
            slots = Math.max(2, Arithmetic.ceilDiv(slots, 2));
            for (int ecu = 0; ecu < units.length; ecu++) {
                if (!network.ecu(ecu).isCommon()) {
                    slots = Math.max(slots, Arithmetic.ceilDiv(units[ecu], instance.unitsPerSlot()));
                }
            }
        }
        SlotBook baseline = SlotBook.ofBaseline(instance);
        int kept = Math.max(baseline.length(Channel.A), baseline.length(Channel.B));
        return new LowerBound(kept, LowerBound.Source.BASELINE).max(new LowerBound(slots, LowerBound.Source.SENDERS));
    }
}
