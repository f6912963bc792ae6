package org.flexslot.solver.search;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Jobs whose results can be handed on in the order of issue, whatever order they arrive in. */
final class OrderedJobs {
    /** Stands in for the result of a job that nobody could run. */
    enum Skipped {
        INSTANCE
    }

    /** A job, and the number of the contender that it is for, or {@link Race#NOBODY}. */
    record Open(Job job, int owner) {}

    /** With a result that {@link ResultCheck} has found to be of its task's type. */
    record Finished(Task<?> task, int owner, Object result) {}

    private final int parity;
    private final NavigableMap<Long, Open> open = new TreeMap<>();
    private final NavigableMap<Long, Object> arrived = new TreeMap<>();
    private long issued;
    private long merged;

    /** Two streams share one space of ids: one takes the even ones, the other the odd. */
    OrderedJobs(int parity) {
        this.parity = parity;
    }

    Job issue(Race.Offer offer) {
        Job job = new Job(2 * issued++ + parity, offer.problem(), offer.task());
        open.put(job.id(), new Open(job, offer.owner()));
        return job;
    }

    /** Ignores results that are not awaited, so duplicates do no harm. */
    void accept(long id, Object result) {
        if (open.containsKey(id)) {
            arrived.putIfAbsent(id, result);
        }
    }

    /** The oldest job, if its result is in. */
    @Nullable
    Finished pollInOrder() {
        return !arrived.isEmpty() && arrived.firstKey().equals(open.firstKey()) ? take(open.firstKey()) : null;
    }

    /** Any job whose result is in. Some owners' results still wait for their own earlier ones. */
    @Nullable
    Finished poll(IntPredicate keepsOrder) {
        for (long id : arrived.keySet()) {
            int owner = requireNonNull(open.get(id)).owner();
            if (!keepsOrder.test(owner)
                    || open.headMap(id).values().stream().noneMatch(earlier -> earlier.owner() == owner)) {
                return take(id);
            }
        }
        return null;
    }

    private Finished take(long id) {
        merged++;
        Open taken = requireNonNull(open.remove(id));
        return new Finished(taken.job().task(), taken.owner(), requireNonNull(arrived.remove(id)));
    }

    /** Forgets an owner's jobs, and returns their ids. */
    List<Long> withdraw(int owner) {
        List<Long> ids = open.values().stream()
                .filter(each -> each.owner() == owner)
                .map(each -> each.job().id())
                .toList();
        ids.forEach(open::remove);
        ids.forEach(arrived::remove);
        return ids;
    }

    Optional<Open> find(long id) {
        return Optional.ofNullable(open.get(id));
    }

    int size() {
        return open.size();
    }

    long merged() {
        return merged;
    }

    Stream<Job> awaited() {
        return open.values().stream().map(Open::job).filter(job -> !arrived.containsKey(job.id()));
    }

    /** Results that wait for an earlier one. */
    Stream<Finished> early() {
        return arrived.entrySet().stream().map(result -> {
            Open waiting = requireNonNull(open.get(result.getKey()));
            return new Finished(waiting.job().task(), waiting.owner(), result.getValue());
        });
    }
}
