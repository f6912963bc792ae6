package org.flexslot.solver.schedule;

import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.packing.SlotSequence;

/**
 * A common ECU's slots on both channels as one row: those planned on A, those planned on B, then spare ones of both
 * in turn. Emptying the end of this row moves signals to whichever channel has room.
 *
 * @param spareFirst the channel that can better afford an unplanned slot
 */
record DualChannelSlots(AvailableSlots onA, AvailableSlots onB, int plannedOnA, int plannedOnB, Channel spareFirst)
        implements SlotSequence {
    int planned() {
        return plannedOnA + plannedOnB;
    }

    @Override
    public Channel channel(int bin) {
        if (bin < planned()) {
            return bin < plannedOnA ? Channel.A : Channel.B;
        }
        return (bin - planned()) % 2 == 0 ? spareFirst : spareFirst.other();
    }

    @Override
    public int slot(int bin) {
        return on(channel(bin)).slot(binOnItsChannel(bin));
    }

    @Override
    public long cycles(int bin) {
        return on(channel(bin)).cycles(binOnItsChannel(bin));
    }

    /** The ids that are planned on all of these channels. */
    IntStream plannedSlots(List<Channel> channels) {
        List<Integer> last = plannedIds(channels.get(channels.size() - 1));
        return plannedIds(channels.get(0)).stream().filter(last::contains).mapToInt(slot -> slot);
    }

    /** The bin of a slot that the ECU owns already. */
    int binOf(Placement placement) {
        int own = on(placement.channel()).binOf(placement.slot());
        int beyond = own - planned(placement.channel());
        if (beyond < 0) {
            return placement.channel() == Channel.A ? own : plannedOnA + own;
        }
        return planned() + 2 * beyond + (placement.channel() == spareFirst ? 0 : 1);
    }

    private int binOnItsChannel(int bin) {
        if (bin < planned()) {
            return bin < plannedOnA ? bin : bin - plannedOnA;
        }
        return planned(channel(bin)) + (bin - planned()) / 2;
    }

    private int planned(Channel channel) {
        return channel == Channel.A ? plannedOnA : plannedOnB;
    }

    private AvailableSlots on(Channel channel) {
        return channel == Channel.A ? onA : onB;
    }

    private List<Integer> plannedIds(Channel channel) {
        return IntStream.range(0, planned(channel)).mapToObj(on(channel)::slot).toList();
    }
}
