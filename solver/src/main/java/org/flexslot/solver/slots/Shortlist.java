package org.flexslot.solver.slots;

import java.util.ArrayList;
import java.util.List;

/** The best few candidates seen, each assignment once. */
public final class Shortlist {
    private final int capacity;
    private final List<Candidate> candidates = new ArrayList<>();

    public Shortlist(int capacity) {
        this.capacity = capacity;
    }

    /** Whether a candidate with these figures would get in. */
    boolean admits(int slots, double tightness) {
        if (candidates.size() < capacity) {
            return true;
        }
        Candidate last = candidates.get(capacity - 1);
        return slots < last.slots() || (slots == last.slots() && tightness < last.tightness());
    }

    public void add(Candidate candidate) {
        if (admits(candidate.slots(), candidate.tightness())
                && candidates.stream().noneMatch(known -> known.assignment().equals(candidate.assignment()))) {
            candidates.add(candidate);
            candidates.sort(Candidate.BEST_FIRST);
            if (candidates.size() > capacity) {
                candidates.remove(capacity);
            }
        }
    }

    /** The most slots that a new candidate may have. */
    int slotLimit() {
        return candidates.size() < capacity
                ? Integer.MAX_VALUE
                : candidates.get(capacity - 1).slots();
    }

    public List<Candidate> bestFirst() {
        return List.copyOf(candidates);
    }
}
