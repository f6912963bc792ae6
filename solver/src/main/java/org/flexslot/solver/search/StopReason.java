package org.flexslot.solver.search;

/** Why a search ended. */
public enum StopReason {
    OPTIMAL("optimal"),
    EFFORT("effort"),
    NO_PROGRESS("no-progress"),
    TIME_LIMIT("time-limit"),
    INTERRUPTED("interrupted"),
    FAILED("failed");

    private final String label;

    StopReason(String label) {
        this.label = label;
    }

    @Override
    public String toString() {
        return label;
    }
}
