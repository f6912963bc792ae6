package org.flexslot.coordinator;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.search.Incumbent;

/** The story of a run: its clock, events, and the schedule's length and bound over time. */
final class RunLog {
    private static final int KEPT_EVENTS = 50;

    private final RunListener listener;
    private final Deque<RunStatus.Event> events = new ArrayDeque<>();
    private final List<RunStatus.Point> history = new ArrayList<>();
    private long originNanos;
    private RunStatus.Point latest = new RunStatus.Point(0, 0, 0);

    RunLog(RunListener listener, long originNanos) {
        this.listener = listener;
        this.originNanos = originNanos;
    }

    void restartClock() {
        originNanos = System.nanoTime();
    }

    long millis() {
        return (System.nanoTime() - originNanos) / 1_000_000;
    }

    void tell(RunStatus.Level level, String text) {
        RunStatus.Event event = new RunStatus.Event(millis() / 1e3, level, text);
        events.add(event);
        if (events.size() > KEPT_EVENTS) {
            events.remove();
        }
        listener.onEvent(event);
    }

    /** Takes what to say of the design, if there are several. */
    void observe(Incumbent best, Supplier<String> design) {
        int slots = best.schedule().isPresent() ? best.slots() : 0;
        int bound = best.bound().slots();
        if (slots != latest.slots() || bound != latest.lowerBound()) {
            String origin = slots != latest.slots() ? " (" + best.origin() + ")" : "";
            tell(
                    RunStatus.Level.PROGRESS,
                    (slots == 0
                                    ? "no schedule yet"
                                    : slots
                                            + (slots == 1 ? " slot" : " slots")
                                            + design.get()
                                            + origin
                                            + faults(best.score()))
                            + (bound == 0 ? "" : ", lower bound " + bound));
            latest = new RunStatus.Point(millis() / 1e3, slots, bound);
            history.add(latest);
        }
    }

    private static String faults(Score score) {
        return (score.lateEvents() > 0 ? ", " + score.lateEvents() + " late event(s)" : "")
                + (score.lateSignals() > 0 ? ", late signals" : "")
                + (score.missingBuffers() > 0 ? ", too few buffers" : "");
    }

    RunStatus publish(RunStatus.State state, long tasks, int waiting, List<RunStatus.Node> nodes) {
        RunStatus status = new RunStatus(
                state,
                millis() / 1e3,
                latest.slots(),
                latest.lowerBound(),
                tasks,
                waiting,
                List.copyOf(history),
                nodes,
                List.copyOf(events));
        listener.onStatus(status);
        return status;
    }
}
