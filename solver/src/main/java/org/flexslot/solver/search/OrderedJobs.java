package org.flexslot.solver.search;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Jobs whose results can be handed on in the order of issue, whatever order they arrive in. */
final class OrderedJobs {
    /** Stands in for the result of a job that nobody could run. */
    enum Skipped {
        INSTANCE
    }

    /** A task with a result that {@link ResultCheck} has found to be of its type. */
    @SuppressWarnings("unchecked")
    record Finished(Task<?> task, Object result) {
        void merge(SearchState state) {
            if (result != Skipped.INSTANCE) {
                ((Task<Object>) task).merge(state, result);
            }
        }

        void salvage(SearchState state) {
            ((Task<Object>) task).salvage(state, result);
        }
    }

    private final int parity;
    private final NavigableMap<Long, Task<?>> open = new TreeMap<>();
    private final Map<Long, Object> arrived = new HashMap<>();
    private long issued;

    /** Two streams share one space of ids: one takes the even ones, the other the odd. */
    OrderedJobs(int parity) {
        this.parity = parity;
    }

    Job issue(Task<?> task) {
        long id = 2 * issued++ + parity;
        open.put(id, task);
        return new Job(id, task);
    }

    /** Ignores results that are not awaited, so duplicates do no harm. */
    void accept(long id, Object result) {
        if (open.containsKey(id)) {
            arrived.putIfAbsent(id, result);
        }
    }

    /** The oldest job if its result is in, or if order is no matter, any such job. */
    @Nullable
    Finished poll(boolean inOrder) {
        if (arrived.isEmpty()) {
            return null;
        }
        Long id = inOrder ? open.firstKey() : arrived.keySet().iterator().next();
        Object result = arrived.remove(id);
        return result == null ? null : new Finished(requireNonNull(open.remove(id)), result);
    }

    int size() {
        return open.size();
    }

    long merged() {
        return issued - open.size();
    }

    Stream<Job> awaited() {
        return open.entrySet().stream()
                .filter(job -> !arrived.containsKey(job.getKey()))
                .map(job -> new Job(job.getKey(), job.getValue()));
    }

    /** Results that wait for an earlier one. */
    Stream<Finished> early() {
        return open.entrySet().stream()
                .filter(job -> arrived.containsKey(job.getKey()))
                .map(job -> new Finished(job.getValue(), requireNonNull(arrived.get(job.getKey()))));
    }
}
