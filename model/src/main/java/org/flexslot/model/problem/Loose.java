package org.flexslot.model.problem;

import java.util.List;

/**
 * The signals that are still to be grouped into PDUs. They are the last transmissions of their network.
 *
 * @param takenNames those of an earlier bus's PDUs, which no new one may have
 */
public record Loose(int count, List<String> takenNames) {
    public static final Loose NONE = new Loose(0, List.of());

    public Loose {
        takenNames = List.copyOf(takenNames);
    }
}
