package org.flexslot.model;

/** The channels that an ECU is connected to in a schedule. */
public enum Wiring {
    A,
    B,
    AB;

    public static Wiring only(Channel channel) {
        return channel == Channel.A ? A : B;
    }

    public boolean reaches(Channel channel) {
        return this == AB || this == only(channel);
    }

    /** The channel of a one-port ECU; A for a common one. */
    public Channel home() {
        return this == B ? Channel.B : Channel.A;
    }
}
