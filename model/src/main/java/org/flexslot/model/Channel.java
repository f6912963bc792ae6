package org.flexslot.model;

import java.util.List;

/** One of the two wires of a FlexRay bus. */
public enum Channel {
    A,
    B;

    public static final List<Channel> BOTH = List.of(A, B);

    public Channel other() {
        return this == A ? B : A;
    }

    /** The position in arrays that hold one value per channel. */
    public int index() {
        return this == A ? 0 : 1;
    }
}
