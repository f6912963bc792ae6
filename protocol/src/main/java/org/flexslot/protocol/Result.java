package org.flexslot.protocol;

import java.util.List;
import org.flexslot.model.Candidate;
import org.flexslot.model.Packing;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;

/** What a task yields. */
public sealed interface Result {
    record Scheduled(Schedule schedule) implements Result {}

    /** In place of a schedule that misses its cutoff, and is not worth sending or checking. */
    record Outdone(int lengthA, int lengthB) implements Result {}

    record Surveyed(List<Integer> demand, LowerBound bound, int singleChannelBound) implements Result {}

    record Assigned(Assignment assignment) implements Result {}

    record Packed(List<Packing> packings) implements Result {}

    /** Assignments, the best first. */
    record Found(List<Candidate> candidates) implements Result {}

    /** A number of slots: a bound or a length, as the task asked. */
    record Counted(int slots) implements Result {}

    record Repacked(List<Placement> images) implements Result {}

    /** The dual bound of an integer program, and its solutions. */
    record Proved(int bound, List<Candidate> candidates, List<Packing> packings) implements Result {}

    /** The ILP solver cannot run on this worker. */
    record Unavailable(String reason) implements Result {}
}
