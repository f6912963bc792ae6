package org.flexslot.worker;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.flexslot.model.problem.Problem;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.search.Workspace;

/** The problems that a node has, by hash, and the leases that wait for one to arrive. */
final class ProblemShelf {
    /** A race works on a few designs at a time. One that is needed again later is fetched again. */
    private static final int MOST_PROBLEMS = 8;

    private final Map<String, Workspace> byLastUse = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, List<ToNode.Lease>> waiting = new LinkedHashMap<>();

    Optional<Workspace> find(String hash) {
        return Optional.ofNullable(byLastUse.get(hash));
    }

    /** Notes that a problem is wanted, by these leases if any. Returns whether it has yet to be asked for. */
    boolean await(String hash, List<ToNode.Lease> leases) {
        boolean isNew = !waiting.containsKey(hash);
        waiting.computeIfAbsent(hash, key -> new ArrayList<>()).addAll(leases);
        return isNew;
    }

    Set<String> awaited() {
        return waiting.keySet();
    }

    /** Returns the leases that have waited for it. */
    List<ToNode.Lease> put(String hash, Problem problem) {
        byLastUse.computeIfAbsent(hash, key -> Workspace.of(problem));
        if (byLastUse.size() > MOST_PROBLEMS) {
            byLastUse.remove(byLastUse.keySet().iterator().next());
        }
        return Objects.requireNonNullElse(waiting.remove(hash), List.of());
    }

    void stopWaiting() {
        waiting.clear();
    }
}
