package org.flexslot.model;

import java.util.Arrays;
import java.util.Optional;

/** The FlexRay version, which decides whether ECUs may share a slot in different cycles. */
public enum Protocol {
    V2_1("2.1"),
    V3_0("3.0");

    private final String label;

    Protocol(String label) {
        this.label = label;
    }

    public static Optional<Protocol> of(String label) {
        return Arrays.stream(values()).filter(p -> p.label.equals(label)).findFirst();
    }

    public boolean sharesSlotsByCycle() {
        return this == V3_0;
    }

    @Override
    public String toString() {
        return label;
    }
}
