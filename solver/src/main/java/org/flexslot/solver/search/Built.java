package org.flexslot.solver.search;

import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Instance;
import org.flexslot.solver.dynamic.IdSearch;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.slots.Costs;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of building a schedule.
 *
 * @param scored null if it missed its cutoff, and is not worth sending or checking
 * @param hasBuffers whether its static segment and its events' frames leave enough, whatever ids those get
 * @param measured what its senders took, where that {@linkplain MeasuredCosts#matter matters}
 */
public record Built(@Nullable Scored scored, int lengthA, int lengthB, boolean hasBuffers, Costs measured) {
    /** Takes a static segment, and places its events if it can still beat the cutoff. */
    static Built of(Workspace workspace, Schedule schedule) {
        return of(workspace, schedule, IdSearch.QUICK, 1);
    }

    static Built of(Workspace workspace, Schedule schedule, long eventWork, long seed) {
        if (workspace.cutoff().works()
                && schedule.slots() > workspace.cutoff().slots()
                && !workspace.instance().isShortOfFrames()) {
            return new Built(null, schedule.length(Channel.A), schedule.length(Channel.B), true, Costs.UNKNOWN);
        }
        Instance instance = workspace.instance().groupedBy(schedule.grouping());
        Score atBest = Score.atBest(instance.problem(), schedule);
        Scored scored =
                atBest.beats(workspace.cutoff()) && !instance.network().events().isEmpty()
                        ? IdSearch.complete(instance, schedule, eventWork, seed)
                        : new Scored(schedule, atBest);
        return new Built(
                scored.score().beats(workspace.cutoff()) ? scored : null,
                schedule.length(Channel.A),
                schedule.length(Channel.B),
                atBest.missingBuffers() == 0,
                Costs.UNKNOWN);
    }

    Built with(Costs costs) {
        return new Built(scored, lengthA, lengthB, hasBuffers, costs);
    }

    /** Takes the builder that has made it. */
    Built measuredBy(ScheduleBuilder builder, Workspace workspace) {
        Instance instance = workspace.instance();
        return MeasuredCosts.matter(instance)
                ? with(builder.footprint().toCosts(instance, workspace.loadModel()))
                : this;
    }

    Stream<String> faults(ResultCheck check) {
        return Stream.concat(
                measured.demand().isEmpty() ? Stream.empty() : check.demandFaults(measured.demand()),
                scored == null ? Stream.empty() : check.scheduleFaults(scored));
    }

    void offerTo(SearchState state, Task<?> origin) {
        if (state.measured.add(measured)) {
            state.incumbent.noteGain();
        }
        if (scored != null) {
            state.incumbent.offer(scored, origin.kind());
        }
    }
}
