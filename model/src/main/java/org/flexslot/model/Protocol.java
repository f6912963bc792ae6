package org.flexslot.model;

/** The FlexRay version, which decides whether ECUs may share a slot in different cycles. */
public enum Protocol {
    V2_1("2.1"),
    V3_0("3.0");

    private final String label;

    Protocol(String label) {
        this.label = label;
    }

    public boolean sharesSlotsByCycle() {
        return this == V3_0;
    }

    /** The cycles of a slot that a sender owns if it sends in these: all of them, unless slots are shared by cycle. */
    public long ownedCycles(long sent) {
        return sharesSlotsByCycle() ? sent : Cycles.ALL;
    }

    /** The least that a sender can own is a whole slot under 2.1, and a frame (a slot in one cycle) under 3.0. */
    public int demandPerSlot() {
        return sharesSlotsByCycle() ? Limits.CYCLES : 1;
    }

    @Override
    public String toString() {
        return label;
    }
}
