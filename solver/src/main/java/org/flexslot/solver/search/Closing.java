package org.flexslot.solver.search;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.schedule.Polish;
import org.jspecify.annotations.Nullable;

/**
 * The last tasks of a plan, which polish the winner. They change nothing that the search goes on from, so a run that is
 * resumed keeps its course.
 */
final class Closing {
    record PolishWinner(Scored known) implements Task<Scored> {
        @Override
        public String kind() {
            return "polish";
        }

        @Override
        public Scored run(Workspace workspace) {
            return Scored.of(workspace.instance().problem(), Polish.of(workspace.instance(), known));
        }

        @Override
        public Stream<String> faults(ResultCheck check, Scored polished) {
            return known.score().beats(polished.score())
                    ? Stream.of("it makes the schedule worse")
                    : check.scheduleFaults(polished);
        }
    }

    private final StopReason reason;
    private final Map<Long, Job> open = new TreeMap<>();
    private @Nullable Scored polished;
    private int slotsWithoutVariants;

    Closing(StopReason reason) {
        this.reason = reason;
    }

    /** Its ids are below those of the search. */
    Job issue(int problem, Task<?> task) {
        Job job = new Job(-2L * (open.size() + 1), problem, task);
        open.put(job.id(), job);
        return job;
    }

    void accept(long id, Object result) {
        if (open.remove(id) == null) {
            return;
        } else if (result instanceof Scored scored) {
            polished = scored;
        } else if (result instanceof Integer slots) {
            slotsWithoutVariants = slots;
        }
    }

    StopReason reason() {
        return reason;
    }

    Stream<Job> awaited() {
        return open.values().stream();
    }

    BestSchedule applyTo(BestSchedule best) {
        return new BestSchedule(
                best.design(),
                polished != null
                        ? polished
                        : new Scored(best.schedule().sorted(), best.scored().score()),
                best.bound(),
                best.origin(),
                best.singleChannelBound(),
                Math.max(slotsWithoutVariants, best.slotsWithoutVariants()));
    }
}
