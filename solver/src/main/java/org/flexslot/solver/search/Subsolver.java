package org.flexslot.solver.search;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A strategy. Its fields are its state: they are saved with the plan, and touched only on the plan's thread. A new one
 * is added to {@link Subsolvers}.
 */
interface Subsolver {
    /** Called as each phase begins, to put on the agenda what must run whatever the effort. */
    default void begin(Phase phase) {}

    /** Called after each result, to act on what other strategies have changed in the state. */
    default void synchronize() {}

    /** A further task for its turn, or null to pass. */
    default @Nullable Task<?> offer() {
        return null;
    }

    /** Tasks that need an ILP solver. Asked for when all earlier ones are merged. */
    default List<Task<?>> offerProofs() {
        return List.of();
    }
}
