package org.flexslot.coordinator.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Fault;
import org.flexslot.model.GatewayPart;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.protocol.Task;
import org.flexslot.solver.schedule.GatewayParts;
import org.jspecify.annotations.Nullable;

/**
 * Works on the gateway of one promising schedule over many generations of parallel tasks. Fresh builds compete with
 * that draft as it was built, not as it is now, or none could ever replace it.
 */
final class GatewayPolish {
    private static final long PART_WORK = 8_000_000;
    /** Generations without a shorter channel, after which the draft is given up. */
    private static final int PATIENCE = 10;

    private final SearchState state;
    private final Deque<Task> ready = new ArrayDeque<>();
    private final List<Placement> repacked = new ArrayList<>();
    private @Nullable Schedule draft;
    private int slotsAsBuilt = Integer.MAX_VALUE;
    private boolean draftOrdered;
    private int draftNumber;
    private int partsLeft;
    private int staleGenerations;

    GatewayPolish(SearchState state) {
        this.state = state;
    }

    /** Whether the next build should be a draft. One is on order at a time, and only while there is nothing to polish. */
    boolean orderDraft() {
        boolean ordering = staleGenerations >= PATIENCE && !draftOrdered;
        draftOrdered |= ordering;
        return ordering;
    }

    /** What a build must beat to be considered. */
    Score cutoff(Task.Build task) {
        if (state.instance.problem().hasBaseline()) {
            return new Score(0, 0, 0);
        }
        return task.draft() ? Score.WORST : new Score(slotsAsBuilt, 0, 0);
    }

    void consider(Task.Build task, Schedule built) {
        int slots = built.slots();
        draftOrdered &= !task.draft();
        boolean isWelcome = task.draft() && staleGenerations >= PATIENCE && slots == slotsAsBuilt;
        if (!state.instance.problem().hasBaseline() && (slots < slotsAsBuilt || isWelcome)) {
            draft = built;
            slotsAsBuilt = slots;
            draftNumber++;
            staleGenerations = 0;
            partsLeft = 0;
            ready.clear();
            repacked.clear();
        }
    }

    @Nullable
    Task next() {
        if (draft != null && partsLeft == 0 && staleGenerations < PATIENCE) {
            startGeneration(draft);
        }
        return ready.poll();
    }

    private void startGeneration(Schedule current) {
        for (Channel channel : Channel.BOTH) {
            if (current.length(channel) == current.slots()) {
                for (GatewayPart part : GatewayParts.split(state.instance, current, channel, state.nextSeed())) {
                    ready.add(new Task.Repack(
                            part,
                            draftNumber,
                            SearchState.effortFor(PART_WORK, part.images().size()),
                            state.nextSeed()));
                }
            }
        }
        partsLeft = ready.size();
        staleGenerations = ready.isEmpty() ? PATIENCE : staleGenerations + 1;
    }

    void merge(Task.Repack task, List<Placement> images) {
        if (draft == null || task.draft() != draftNumber) {
            return;
        }
        repacked.addAll(images);
        if (--partsLeft > 0) {
            return;
        }
        Schedule polished = GatewayParts.splice(draft, repacked);
        repacked.clear();
        if (Score.of(state.network(), polished).beats(Score.of(state.network(), draft))) {
            List<Fault> faults = ScheduleCheck.checkAnyLength(state.network(), polished);
            if (!faults.isEmpty()) {
                throw new IllegalStateException("valid gateway parts gave an invalid schedule: " + faults.get(0));
            }
            staleGenerations = 0;
            state.incumbent.offer(state.network(), polished, task.kind());
        }
        draft = polished;
    }
}
