package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.check.Fault;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Effort;
import org.flexslot.solver.schedule.GatewayPart;
import org.flexslot.solver.schedule.GatewayParts;
import org.jspecify.annotations.Nullable;

/** Works on the gateway of the {@link Draft}, over many generations of parallel tasks. */
public final class GatewayRepacking implements Subsolver {
    /** The work on one part of the gateway's slots. */
    private static final long REPACK_WORK = 8_000_000;

    private final SearchState state;
    private final Deque<Task<?>> ready = new ArrayDeque<>();
    private final List<Placement> repacked = new ArrayList<>();
    private int draftNumber;
    private int partsLeft;

    /** Repacks some of the gateway's slots. */
    public record Repack(GatewayPart part, int draft, int effort, long seed) implements StrategyTask<List<Placement>> {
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

    /** A repacked gateway may leave the events more minislots. */
    record Complete(Schedule schedule) implements BuildTask {
        @Override
        public String kind() {
            return "repack-gateway";
        }

        @Override
        public Built run(Workspace workspace) {
            return Built.of(workspace, schedule);
        }
    }

    GatewayRepacking(SearchState state) {
        this.state = state;
    }

    @Override
    public void synchronize() {
        if (draftNumber != state.draft.number()) {
            draftNumber = state.draft.number();
            partsLeft = 0;
            ready.clear();
            repacked.clear();
        }
    }

    @Override
    public @Nullable Task<?> offer() {
        if (partsLeft == 0) {
            state.draft.toRepack().ifPresent(this::startGeneration);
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
        state.draft.startGeneration(!ready.isEmpty());
    }

    private void onPart(Repack task, List<Placement> images) {
        if (task.draft() != draftNumber) {
            return;
        }
        repacked.addAll(images);
        if (--partsLeft > 0) {
            return;
        }
        Problem problem = state.instance.problem();
        Schedule spliced = GatewayParts.splice(state.draft.schedule(), repacked);
        repacked.clear();
        Score score = Score.atBest(problem, spliced);
        boolean isBetter = score.beats(Score.atBest(problem, state.draft.schedule()));
        state.draft.endGeneration(spliced, isBetter);
        if (isBetter && !problem.network().events().isEmpty()) {
            state.agenda.add(new Complete(spliced));
        } else if (isBetter) {
            List<Fault> faults = ScheduleCheck.checkAnyLength(problem, spliced);
            if (!faults.isEmpty()) {
                throw new IllegalStateException("valid gateway parts gave an invalid schedule: " + faults.get(0));
            }
            state.incumbent.offer(new Scored(spliced, score), task.kind());
        }
    }
}
