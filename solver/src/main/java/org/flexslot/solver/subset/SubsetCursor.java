package org.flexslot.solver.subset;

/** The value of a {@link SubsetFunction} at a set that changes one ECU at a time. */
public interface SubsetCursor {
    /** Puts every ECU in the set. */
    void fill();

    long value();

    /** What the value would gain if this ECU entered or left the set. */
    long change(int ecu);

    void toggle(int ecu);
}
