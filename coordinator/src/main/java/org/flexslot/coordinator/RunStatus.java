package org.flexslot.coordinator;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * A snapshot of a run.
 *
 * @param slots 0 while there is no schedule
 * @param waiting jobs that no node holds yet
 * @param events the latest ones, oldest first
 */
public record RunStatus(
        State state,
        double seconds,
        int slots,
        int lowerBound,
        long tasks,
        int waiting,
        List<Point> history,
        List<Node> nodes,
        List<Event> events) {
    public static final RunStatus STARTING =
            new RunStatus(State.WAITING, 0, 0, 0, 0, 0, List.of(), List.of(), List.of());

    public enum State {
        WAITING,
        SEARCHING,
        FINISHED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The schedule's length and the bound from this time on. */
    public record Point(double seconds, int slots, int lowerBound) {}

    /** A worker process. Retries are its jobs that had to be handed out again. */
    public record Node(String name, boolean present, int searchers, int queued, long retries, List<Actor> actors) {}

    public record Actor(String name, Map<String, Long> tasks, double busySeconds, long restarts) {}

    public record Event(double seconds, Level level, String text) {}

    public enum Level {
        PROGRESS,
        NOTICE,
        WARNING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The search actors that are taking part. */
    public int workers() {
        return nodes.stream().filter(Node::present).mapToInt(Node::searchers).sum();
    }

    public Map<String, Long> tasksByKind() {
        Map<String, Long> total = new TreeMap<>();
        nodes.forEach(node ->
                node.actors().forEach(actor -> actor.tasks().forEach((kind, n) -> total.merge(kind, n, Long::sum))));
        return total;
    }
}
