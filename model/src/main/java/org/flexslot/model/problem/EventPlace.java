package org.flexslot.model.problem;

import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;

/** The frame id and the cycles in which an event PDU, or the gateway's image of it, may be sent on one channel. */
public record EventPlace(int event, Channel channel, int id, int cycle, int repetition) {
    /** Whether a bus with this many static slots has such a place. */
    public boolean existsAfter(int staticSlots) {
        return id > staticSlots
                && id <= Limits.FRAME_IDS
                && Integer.bitCount(repetition) == 1
                && repetition <= Limits.CYCLES
                && cycle >= 0
                && cycle < repetition;
    }

    public long cycles() {
        return Cycles.of(repetition, cycle);
    }

    public EventPlace on(Channel other) {
        return new EventPlace(event, other, id, cycle, repetition);
    }
}
