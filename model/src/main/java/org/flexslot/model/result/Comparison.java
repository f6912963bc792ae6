package org.flexslot.model.result;

import java.util.List;
import org.flexslot.model.database.Baseline;

/**
 * A result against its baseline.
 *
 * @param movedSignals how many signals have left a place, alone or with their PDU
 */
public record Comparison(Baseline before, List<Change> changes, int movedSignals) {
    public <C extends Change> List<C> all(Class<C> kind) {
        return changes.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
