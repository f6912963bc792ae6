package org.flexslot.model.schedule;

import org.flexslot.model.problem.Problem;

/** A schedule with its score, which takes too long to work out again wherever it is needed. */
public record Scored(Schedule schedule, Score score) {
    public static Scored of(Problem problem, Schedule schedule) {
        return new Scored(schedule, Score.of(problem, schedule));
    }

    /** This one, unless the other beats it. */
    public Scored orBetter(Scored other) {
        return other.score.beats(score) ? other : this;
    }
}
