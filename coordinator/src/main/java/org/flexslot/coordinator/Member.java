package org.flexslot.coordinator;

import java.util.Map;
import java.util.TreeMap;
import org.flexslot.protocol.KnownPackings;
import org.flexslot.protocol.MessageSender;
import org.flexslot.protocol.Reassembly;
import org.flexslot.protocol.ToCoordinator;

/** A worker process as the coordinator knows it. */
final class Member {
    private static final class Tally {
        final Map<String, Long> tasks = new TreeMap<>();
        long micros;
        long restarts;
    }

    final ToCoordinator.Hello hello;
    final Reassembly reassembly = new Reassembly();
    final KnownPackings packings = new KnownPackings();
    /** Names this node's part in the run. A node that comes back gets a new one, so its old messages are told apart. */
    final long ticket;

    long lastHeard;
    boolean present = true;
    boolean ready;
    long retries;

    private final Map<String, Tally> actors = new TreeMap<>();

    Member(ToCoordinator.Hello hello, long ticket, long now) {
        this.hello = hello;
        this.ticket = ticket;
        this.lastHeard = now;
    }

    /** Carries on the counts of the same process's earlier stay. */
    void inherit(Member earlier) {
        actors.putAll(earlier.actors);
        retries = earlier.retries;
    }

    String name() {
        return hello.name();
    }

    boolean isLocal() {
        return MessageSender.isLocal(hello.node());
    }

    void countTask(String actor, String kind, long micros) {
        Tally tally = tally(actor);
        tally.tasks.merge(kind, 1L, Long::sum);
        tally.micros += micros;
    }

    void countRestart(String actor) {
        tally(actor).restarts++;
    }

    long restarts() {
        return actors.values().stream().mapToLong(tally -> tally.restarts).sum();
    }

    RunStatus.Node status(int queued) {
        return new RunStatus.Node(
                name(),
                present,
                hello.searchers(),
                queued,
                retries,
                actors.entrySet().stream()
                        .map(e -> new RunStatus.Actor(
                                e.getKey(),
                                new TreeMap<>(e.getValue().tasks),
                                e.getValue().micros / 1e6,
                                e.getValue().restarts))
                        .toList());
    }

    private Tally tally(String actor) {
        return actors.computeIfAbsent(actor, name -> new Tally());
    }
}
