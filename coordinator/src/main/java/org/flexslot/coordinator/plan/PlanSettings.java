package org.flexslot.coordinator.plan;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What decides the course of a search.
 *
 * @param effort search rounds; if given, the result is the same on any number of workers
 */
public record PlanSettings(boolean paperOnly, long seed, OptionalInt effort, boolean prove) {
    /** A clock would undo what a fixed effort promises, so it brings none. */
    public Optional<Duration> defaultTimeLimit() {
        return effort.isPresent() ? Optional.empty() : Optional.of(Duration.ofSeconds(30));
    }
}
