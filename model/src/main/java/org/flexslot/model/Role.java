package org.flexslot.model;

/** How a node may be wired. Checkpoints of format 1 hash these names. */
public enum Role {
    /** On both channels. */
    COMMON,
    /** One port, on the channel that the search picks. */
    FREE,
    PINNED_A,
    PINNED_B,
    /** On both channels, and sends only images. */
    GATEWAY;

    public static Role pinnedTo(Channel channel) {
        return channel == Channel.A ? PINNED_A : PINNED_B;
    }

    public boolean allows(Wiring wiring) {
        return switch (this) {
            case COMMON, GATEWAY -> wiring == Wiring.AB;
            case FREE -> wiring != Wiring.AB;
            case PINNED_A -> wiring == Wiring.A;
            case PINNED_B -> wiring == Wiring.B;
        };
    }

    /** The channels that the role allows: "both", "either", "A" or "B". */
    public String channels() {
        return switch (this) {
            case COMMON, GATEWAY -> "both";
            case FREE -> "either";
            case PINNED_A -> "A";
            case PINNED_B -> "B";
        };
    }
}
