package org.flexslot.worker;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.search.Workspace;

/** Worker actors of one kind, and the leases that wait for them. */
final class WorkerPool {
    private record Waiting(ToNode.Lease lease, Workspace workspace, long sinceNanos) {}

    private final Set<ActorRef<TaskWorker.Run>> members;
    private final Deque<ActorRef<TaskWorker.Run>> idle;
    private final Deque<Waiting> waiting = new ArrayDeque<>();

    WorkerPool(List<ActorRef<TaskWorker.Run>> workers) {
        members = Set.copyOf(workers);
        idle = new ArrayDeque<>(workers);
    }

    void add(ToNode.Lease lease, Workspace workspace) {
        waiting.add(new Waiting(lease, workspace, System.nanoTime()));
        startWaiting();
    }

    /** Takes a worker back, if it belongs here. */
    void release(ActorRef<TaskWorker.Run> worker) {
        if (members.contains(worker)) {
            idle.add(worker);
            startWaiting();
        }
    }

    /** Forgets the leases that are cancelled. */
    void dropCancelled() {
        waiting.removeIf(each -> each.workspace().instance().isCancelled());
    }

    private void startWaiting() {
        while (!idle.isEmpty() && !waiting.isEmpty()) {
            Waiting next = waiting.remove();
            long millisLeft = next.lease().millisLeft() - (System.nanoTime() - next.sinceNanos()) / 1_000_000;
            idle.remove()
                    .tell(new TaskWorker.Run(
                            next.lease().run(),
                            next.lease().job(),
                            next.workspace(),
                            millisLeft,
                            next.lease().cutoff()));
        }
    }
}
