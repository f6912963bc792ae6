package org.flexslot.model.schedule;

/** A number of slots that no valid schedule can undercut, and the argument for it. */
public record LowerBound(int slots, Source source) {
    public static final LowerBound NONE = new LowerBound(0, Source.SENDERS);

    /** The argument behind a bound. Checkpoints store these names. */
    public enum Source {
        SENDERS("every sender needs the slots that its own signals fill, however they are split over the channels"),
        ENUMERATION("in every possible wiring of the ECUs, the senders and the gateway fill that many slots on A or B"),
        RELAXATION("every wiring that balances the channels sends so much through the gateway (branch and bound)"),
        ILP("HiGHS proved that no wiring lets the senders and the gateway pack their signals into fewer"),
        BASELINE("the baseline already uses that slot"),
        SPACING("a PDU that is sent several times a cycle needs slots that far apart"),
        ROOM("the new traffic needs that many, even if it fills every gap and free cycle of the existing bus");

        private final String reason;

        Source(String reason) {
            this.reason = reason;
        }

        /** Whether its reason takes two channels for granted. */
        public boolean speaksOfWirings() {
            return this == SENDERS || this == ENUMERATION || this == RELAXATION || this == ILP;
        }

        public String reason() {
            return reason;
        }
    }

    public LowerBound max(LowerBound other) {
        return other.slots > slots ? other : this;
    }
}
