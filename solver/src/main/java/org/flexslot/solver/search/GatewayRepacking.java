package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.check.Fault;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Effort;
import org.flexslot.solver.schedule.GatewayPart;
import org.flexslot.solver.schedule.GatewayParts;
import org.jspecify.annotations.Nullable;

/**
 * Works on the gateway of one promising schedule over many generations of parallel tasks. Fresh builds compete with
 * that draft as it was built, not as it is now, or none could ever replace it.
 */
public final class GatewayRepacking implements Subsolver {
    /** The work on one part of the gateway's slots. */
    private static final long REPACK_WORK = 8_000_000;

    /** Generations without a shorter channel, after which a fresh build does better. */
    private static final int PATIENCE = 10;

    private final SearchState state;
    private final Deque<Task<?>> ready = new ArrayDeque<>();
    private final List<Placement> repacked = new ArrayList<>();
    private @Nullable Schedule draft;
    private int slotsAsBuilt = Integer.MAX_VALUE;
    private boolean draftOrdered;
    private int draftNumber;
    private int partsLeft;
    private int staleGenerations;

    /** Repacks some of the gateway's slots. */
    public record Repack(GatewayPart part, int draft, int effort, long seed) implements Task<List<Placement>> {
        @Override
        public String kind() {
            return "repack-gateway";
        }

        @Override
        public List<Placement> run(Workspace workspace) {
            return GatewayParts.repack(workspace.instance(), part, effort, seed);
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Placement> images) {
            return check.imageFaults(part, images);
        }

        @Override
        public void merge(SearchState state, List<Placement> images) {
            state.subsolver(GatewayRepacking.class).onPart(this, images);
        }
    }

    GatewayRepacking(SearchState state) {
        this.state = state;
    }

    /** Whether the next build should be a draft. One is on order at a time, and only while there is nothing to repack. */
    boolean orderDraft() {
        boolean ordering = staleGenerations >= PATIENCE && !draftOrdered;
        draftOrdered |= ordering;
        return ordering;
    }

    /** What a build must beat to be considered. */
    Score cutoff(boolean asDraft) {
        if (state.instance.problem().hasBaseline()) {
            return Score.below(0);
        }
        return asDraft ? Score.WORST : Score.below(slotsAsBuilt);
    }

    void consider(Schedule built, boolean asDraft) {
        int slots = built.slots();
        draftOrdered &= !asDraft;
        boolean isWelcome = asDraft && staleGenerations >= PATIENCE && slots == slotsAsBuilt;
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

    @Override
    public @Nullable Task<?> offer() {
        if (draft != null && partsLeft == 0 && staleGenerations < PATIENCE) {
            startGeneration(draft);
        }
        return ready.poll();
    }

    private void startGeneration(Schedule current) {
        for (Channel channel : Channel.BOTH) {
            if (current.length(channel) == current.slots()) {
                for (GatewayPart part : GatewayParts.split(state.instance, current, channel, state.nextSeed())) {
                    ready.add(new Repack(
                            part,
                            draftNumber,
                            Effort.perItem(REPACK_WORK, part.images().size()),
                            state.nextSeed()));
                }
            }
        }
        partsLeft = ready.size();
        staleGenerations = ready.isEmpty() ? PATIENCE : staleGenerations + 1;
    }

    private void onPart(Repack task, List<Placement> images) {
        if (draft == null || task.draft() != draftNumber) {
            return;
        }
        repacked.addAll(images);
        if (--partsLeft > 0) {
            return;
        }
        Schedule spliced = GatewayParts.splice(draft, repacked);
        repacked.clear();
        if (Score.of(state.network(), spliced).beats(Score.of(state.network(), draft))) {
            List<Fault> faults = ScheduleCheck.checkAnyLength(state.network(), spliced);
            if (!faults.isEmpty()) {
                throw new IllegalStateException("valid gateway parts gave an invalid schedule: " + faults.get(0));
            }
            staleGenerations = 0;
            state.offer(spliced, task);
        }
        draft = spliced;
    }
}
