package org.flexslot.coordinator.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.problem.Assignment;
import org.flexslot.protocol.Task;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 1, several times side by side. A chain alternates CAH and channel scheduling, adjusts β, and
 * ends at its iteration limit or when an assignment comes round again.
 */
final class BetaChains {
    private static final int TRIES = 1000;

    private final SearchState state;
    private final int iterations;
    private final List<Set<Assignment>> seen = new ArrayList<>();
    /** Chains often meet the same assignment, and need not schedule it again. */
    private final Map<Assignment, Double> betaAfter = new HashMap<>();

    private final Deque<Task> ready = new ArrayDeque<>();

    BetaChains(SearchState state, int chains, int iterations) {
        this.state = state;
        this.iterations = iterations;
        for (int chain = 0; chain < chains; chain++) {
            seen.add(new HashSet<>());
            ready.add(batch(chain, 1));
        }
    }

    /** Large networks get fewer restarts per step, so that a step stays well under a second. */
    private Task batch(int chain, double beta) {
        int tries = state.settings.paperOnly()
                ? TRIES
                : Math.min(
                        TRIES,
                        10_000_000 / Math.max(1, state.network().transmissions().size()));
        return new Task.CahBatch(chain, beta, tries, state.nextSeed());
    }

    @Nullable
    Task next() {
        return ready.poll();
    }

    void merge(Task.CahBatch batch, Assignment assignment) {
        if (!seen.get(batch.chain()).add(assignment)) {
            return;
        }
        Double beta = betaAfter.get(assignment);
        if (beta == null) {
            ready.add(new Task.BetaSchedule(batch.chain(), assignment));
        } else {
            iterate(batch.chain(), beta);
        }
    }

    void merge(Task.BetaSchedule step, int lengthA, int lengthB) {
        double beta = Math.sqrt((double) Math.max(1, lengthA) / Math.max(1, lengthB));
        betaAfter.put(step.assignment(), beta);
        iterate(step.chain(), beta);
    }

    private void iterate(int chain, double beta) {
        if (seen.get(chain).size() < iterations) {
            ready.add(batch(chain, beta));
        }
    }
}
