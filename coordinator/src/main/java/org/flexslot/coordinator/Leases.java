package org.flexslot.coordinator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.flexslot.solver.search.Job;
import org.jspecify.annotations.Nullable;

/** Which node holds which job. It knows no actors; times are milliseconds on any one clock. */
final class Leases<N> {
    /** A lease that a node's beats have not confirmed by then was lost on the way. */
    static final long CONFIRMATION_MILLIS = 5_000;
    /** A job that is held this long, and far longer than any before, is also given to another node. */
    static final long OVERDUE_MILLIS = 20_000;

    record Grant<N>(N node, Job job) {}

    private static final class Holder {
        final int searchers;
        boolean ilp;
        final Map<Long, Long> grantedAt = new HashMap<>();
        int proofs;

        Holder(int searchers, boolean ilp) {
            this.searchers = searchers;
            this.ilp = ilp;
        }
    }

    private final Map<Long, Job> open = new HashMap<>();
    /** ILP jobs come first, so that a full search queue never hides them; then the oldest, which the plan waits for. */
    private final NavigableSet<Long> waiting = new TreeSet<>(
            Comparator.<Long, Boolean>comparing(id -> !Job.isProofId(id)).thenComparing(id -> id));

    private final Set<Long> doubled = new HashSet<>();
    private final Map<N, Holder> holders = new LinkedHashMap<>();
    private long longestMillis;

    void add(Job job) {
        open.put(job.id(), job);
        waiting.add(job.id());
    }

    void enrol(N node, int searchers, boolean ilp) {
        holders.putIfAbsent(node, new Holder(searchers, ilp));
    }

    /** Gives up a node, and returns how many of its jobs wait again. */
    int remove(N node) {
        Holder holder = holders.remove(node);
        return holder == null
                ? 0
                : (int) holder.grantedAt.keySet().stream().filter(this::requeue).count();
    }

    /** Ends a node's lease. Returns the job if nobody has finished it yet; it then counts as finished. */
    Optional<Job> finish(N node, long id, long now) {
        Holder holder = holders.get(node);
        Long granted = holder == null ? null : release(holder, id);
        Job job = open.remove(id);
        if (granted != null && job != null && !job.needsIlp()) {
            longestMillis = Math.max(longestMillis, now - granted);
        }
        waiting.remove(id);
        doubled.remove(id);
        return Optional.ofNullable(job);
    }

    /** Forgets jobs that are no longer wanted. Returns, by node, those of them that it holds. */
    Map<N, List<Long>> withdraw(List<Long> ids) {
        Map<N, List<Long>> held = new LinkedHashMap<>();
        for (long id : ids) {
            open.remove(id);
            waiting.remove(id);
            doubled.remove(id);
            holders.forEach((node, holder) -> {
                if (release(holder, id) != null) {
                    held.computeIfAbsent(node, key -> new ArrayList<>()).add(id);
                }
            });
        }
        return held;
    }

    /** Takes an ILP job back from a node whose solver does not load, and gives it no more. */
    void decline(N node, long id) {
        Holder holder = holders.get(node);
        if (holder != null) {
            holder.ilp = false;
            if (release(holder, id) != null) {
                requeue(id);
            }
        }
    }

    boolean canProve() {
        return holders.values().stream().anyMatch(holder -> holder.ilp);
    }

    /** Gives up a waiting ILP job if there are nodes, and none of them can run it. */
    Optional<Job> takeUnprovable() {
        if (waiting.isEmpty() || !Job.isProofId(waiting.first()) || holders.isEmpty() || canProve()) {
            return Optional.empty();
        }
        return Optional.ofNullable(open.remove(waiting.pollFirst()));
    }

    /** Takes back the leases that a node does not know of, and returns how many. */
    int reconcile(N node, Collection<Long> held, long now) {
        Holder holder = holders.get(node);
        if (holder == null) {
            return 0;
        }
        Set<Long> known = new HashSet<>(held);
        List<Long> lost = holder.grantedAt.entrySet().stream()
                .filter(lease -> now - lease.getValue() > CONFIRMATION_MILLIS && !known.contains(lease.getKey()))
                .map(Map.Entry::getKey)
                .toList();
        lost.forEach(id -> release(holder, id));
        lost.forEach(this::requeue);
        return lost.size();
    }

    /** Offers overdue search jobs to a second node; whichever finishes first counts. */
    void doubleOverdue(long now) {
        long limit = Math.max(OVERDUE_MILLIS, 4 * longestMillis);
        for (Holder holder : holders.values()) {
            holder.grantedAt.forEach((id, granted) -> {
                Job job = open.get(id);
                if (now - granted > limit && job != null && !job.needsIlp() && doubled.add(id)) {
                    waiting.add(id);
                }
            });
        }
    }

    /** Fills idle actors first, and only then the short queues that hide the network's latency. */
    List<Grant<N>> grant(long now) {
        List<Grant<N>> grants = new ArrayList<>();
        for (int pass = 0; pass < 2 && !waiting.isEmpty(); pass++) {
            for (Map.Entry<N, Holder> entry : holders.entrySet()) {
                Holder holder = entry.getValue();
                int depth = holder.searchers + pass * ((holder.searchers + 1) / 2);
                Iterator<Long> ids = waiting.iterator();
                while (ids.hasNext()) {
                    Job job = requireNonNull(open.get(ids.next()));
                    boolean hasRoom = job.needsIlp() ? holder.ilp && holder.proofs == 0 : searches(holder) < depth;
                    if (hasRoom && holder.grantedAt.putIfAbsent(job.id(), now) == null) {
                        holder.proofs += job.needsIlp() ? 1 : 0;
                        ids.remove();
                        grants.add(new Grant<>(entry.getKey(), job));
                    } else if (!hasRoom && !job.needsIlp()) {
                        break;
                    }
                }
            }
        }
        return grants;
    }

    /** How many leases wait at a node for one of its actors. */
    int queued(N node) {
        Holder holder = holders.get(node);
        return holder == null ? 0 : Math.max(0, searches(holder) - holder.searchers);
    }

    int waiting() {
        return waiting.size();
    }

    int searchers() {
        return holders.values().stream().mapToInt(holder -> holder.searchers).sum();
    }

    private static int searches(Holder holder) {
        return holder.grantedAt.size() - holder.proofs;
    }

    private static @Nullable Long release(Holder holder, long id) {
        Long granted = holder.grantedAt.remove(id);
        holder.proofs -= granted != null && Job.isProofId(id) ? 1 : 0;
        return granted;
    }

    private boolean requeue(long id) {
        return open.containsKey(id) && waiting.add(id);
    }
}
