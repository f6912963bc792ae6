package org.flexslot.engine;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.solver.search.PlanSettings;

/**
 * What is to be solved, and how. The command line and the library make the same one.
 *
 * @param input the wanted database, as it was read
 * @param baseline the bus that it starts from, if any
 */
public record Request(Reading input, Optional<StoredSchedule> baseline, Options options) {
    /**
     * How long and how to search.
     *
     * @param timeLimit empty for the usual one, or for none with an effort
     * @param outputs the files that must be written within that limit too
     */
    public record Options(PlanSettings plan, Optional<Duration> timeLimit, Set<ResultFiles.Output> outputs) {
        public static final Options DEFAULT =
                new Options(new PlanSettings(false, 1, OptionalInt.empty(), false), Optional.empty(), Set.of());

        private static final Duration USUAL_LIMIT = Duration.ofSeconds(30);

        public Options {
            plan = timeLimit.isEmpty() ? plan.withoutStatedLimit() : plan;
        }

        /** A clock would undo what a fixed effort promises, so that brings none. */
        public Optional<Duration> limit() {
            return timeLimit.or(() -> plan.effort().isPresent() ? Optional.empty() : Optional.of(USUAL_LIMIT));
        }
    }

    /** For what looks at an input without solving it. */
    public static Request of(Reading input) {
        return new Request(input, Optional.empty(), Options.DEFAULT);
    }
}
