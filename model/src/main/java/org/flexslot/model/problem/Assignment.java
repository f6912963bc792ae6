package org.flexslot.model.problem;

import java.util.List;
import org.flexslot.model.Wiring;

/** The wiring of every ECU, by ECU index. */
public record Assignment(List<Wiring> wirings) {
    public Assignment {
        wirings = List.copyOf(wirings);
    }

    public Wiring of(int ecu) {
        return wirings.get(ecu);
    }
}
