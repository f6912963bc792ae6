package org.flexslot.model.result;

import java.util.List;
import org.flexslot.model.database.Baseline;

/** A result against its baseline. */
public record Comparison(Baseline before, List<Change> changes) {
    public <C extends Change> List<C> all(Class<C> kind) {
        return changes.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
