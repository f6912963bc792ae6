package org.flexslot.model.check;

/** What a bus can break. The manual describes each under the same name. */
public enum Rule {
    R1,
    R2,
    R3,
    R4,
    R5,
    R6,
    R7,
    R8,
    R9,
    P1,
    P2,
    P3,
    P4,
    P5,
    P6,
    P7,
    P8,
    P9,
    P10,
    /** What a schedule.json says of itself is true. */
    CLAIM;

    /** Whether a search may find no way to keep it: cold-start nodes, buffers and deadlines. */
    public boolean isLimit() {
        return this == P5 || this == P6 || this == P9 || this == P10;
    }

    /** Whether it is judged by the times of static slots, which those past the end of the cycle do not have. */
    public boolean needsSlotTimes() {
        return this == P4 || this == P8 || this == P10;
    }
}
