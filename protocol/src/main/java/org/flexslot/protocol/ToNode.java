package org.flexslot.protocol;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.search.Job;

/** What the coordinator tells a worker process. */
public interface ToNode {
    /** Every release must be able to read this, so its components never change. */
    record Refused(String reason) implements ToNode, Wire {}

    /** Names the stated problem, which the node fetches before it counts as ready. */
    record Welcome(ActorRef<ToCoordinator> coordinator, long run, String problemHash) implements ToNode, Wire {}

    record Deliver(String hash, Problem problem) implements ToNode, Wire {}

    /** A job, the problem that it runs on, the milliseconds until the run ends, and the score that a schedule must beat to be sent back. */
    record Lease(long run, Job job, String problemHash, long millisLeft, Score cutoff) implements ToNode, Wire {}

    /** These jobs are no longer wanted. If this is lost, they only waste time. */
    record Withdrawn(long run, List<Long> jobs) implements ToNode, Wire {}

    /** The run is over, or the coordinator has given this node up; it may say hello again. */
    record Dismissed(long run) implements ToNode, Wire {}

    record Part(Chunk chunk) implements ToNode, Wire {}

    /** The answer to a beat. */
    record Alive() implements ToNode, Wire {}

    /** The coordinator's process is about to end, so the node need not wait to find that out. */
    record Closing() implements ToNode, Wire {}
}
