package org.flexslot.protocol;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;

/** What a worker process tells the coordinator. Any of these may be lost; the beats put that right. */
public interface ToCoordinator {
    /**
     * Asks to take part. Every release must be able to read this, so its components never change.
     *
     * @param ilp false once the node has found that its ILP solver does not load
     */
    record Hello(ActorRef<ToNode> node, String name, String version, int searchers, boolean ilp)
            implements ToCoordinator, Wire {}

    record WantProblem(ActorRef<ToNode> node, String hash) implements ToCoordinator, Wire {}

    /** A sign of life that also asks for work: the node is ready, and holds these jobs. */
    record Beat(ActorRef<ToNode> node, long run, boolean ready, List<Long> held) implements ToCoordinator, Wire {}

    record Done(ActorRef<ToNode> node, long run, long job, String actor, long micros, Object result)
            implements ToCoordinator, Wire {}

    /** The actor threw, and was restarted. */
    record Failed(ActorRef<ToNode> node, long run, long job, String actor, String reason)
            implements ToCoordinator, Wire {}

    /** The ILP solver does not run on this node, so the job must go elsewhere. */
    record Declined(ActorRef<ToNode> node, long run, long job, String reason) implements ToCoordinator, Wire {}

    record Part(ActorRef<ToNode> node, Chunk chunk) implements ToCoordinator, Wire {}
}
