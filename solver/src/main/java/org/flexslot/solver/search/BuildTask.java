package org.flexslot.solver.search;

import java.util.stream.Stream;
import org.flexslot.model.schedule.Score;

/** A task that builds a whole schedule, which is sent back only if it can beat the best so far. */
interface BuildTask extends StrategyTask<Built> {
    @Override
    default Stream<String> faults(ResultCheck check, Built built) {
        return built.faults(check);
    }

    @Override
    default void merge(SearchState state, Built built) {
        built.offerTo(state, this);
    }

    @Override
    default Score cutoff(SearchState state) {
        return state.incumbent.score();
    }

    @Override
    default void salvage(SearchState state, Built built) {
        built.offerTo(state, this);
    }
}
