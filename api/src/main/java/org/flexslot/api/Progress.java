package org.flexslot.api;

import java.time.Duration;
import org.flexslot.coordinator.RunStatus;

/** The state of a search at one moment. */
public final class Progress {
    private final RunStatus status;

    Progress(RunStatus status) {
        this.status = status;
    }

    public Duration elapsed() {
        return Duration.ofMillis(Math.round(status.seconds() * 1000));
    }

    /** The length of the best schedule, or 0 while there is none. */
    public int slots() {
        return status.slots();
    }

    public int lowerBound() {
        return status.lowerBound();
    }
}
