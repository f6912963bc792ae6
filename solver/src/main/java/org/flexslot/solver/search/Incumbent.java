package org.flexslot.solver.search;

import java.util.Optional;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.jspecify.annotations.Nullable;

/** The best schedule and the best bound so far. */
public final class Incumbent {
    private @Nullable Schedule schedule;
    private Score score = Score.WORST;
    private String origin = "";
    private LowerBound bound = LowerBound.NONE;
    private int singleChannelBound;
    private int slotsWithoutVariants;
    private long treeNodes;
    private boolean hasBeenLate;
    private boolean hasLackedBuffers;
    /** Counts mended faults, shorter channels and higher bounds, but not mere savings of gateway traffic. */
    private int gains;

    /** Takes a valid schedule if it is better. */
    void offer(Scored candidate, String from) {
        Score offered = candidate.score();
        if (offered.beats(score)) {
            gains += offered.withoutTieBreaks().beats(score.withoutTieBreaks())
                            || offered.slotsInUse() < score.slotsInUse()
                            || offered.otherChannel() < score.otherChannel()
                    ? 1
                    : 0;
            schedule = candidate.schedule();
            score = offered;
            origin = from;
            hasBeenLate |= offered.late() > 0;
            hasLackedBuffers |= offered.missingBuffers() > 0;
            checkSound();
        }
    }

    /** Whether deadlines or buffers have kept a best schedule from working. */
    boolean wasEverBroken() {
        return hasBeenLate || hasLackedBuffers;
    }

    boolean hasLackedBuffers() {
        return hasLackedBuffers;
    }

    void raise(LowerBound proven) {
        gains += proven.slots() > bound.slots() ? 1 : 0;
        bound = bound.max(proven);
        checkSound();
    }

    /** A wrong bound must never pass as a proof. */
    private void checkSound() {
        if (bound.slots() > slots()) {
            LowerBound wrong = bound;
            bound = LowerBound.NONE;
            throw new IllegalStateException("the " + wrong.source() + " bound of " + wrong.slots()
                    + " exceeds a valid schedule of " + slots() + " slots");
        }
    }

    void noteGain() {
        gains++;
    }

    void noteSingleChannelBound(int slots) {
        singleChannelBound = slots;
    }

    void noteSlotsWithoutVariants(int slots) {
        slotsWithoutVariants = slots;
    }

    public Score score() {
        return score;
    }

    int gains() {
        return gains;
    }

    public Optional<Schedule> schedule() {
        return Optional.ofNullable(schedule);
    }

    /** The largest int while there is no schedule. */
    public int slots() {
        return score.slots();
    }

    /** The kind of task that found the schedule. */
    public String origin() {
        return origin;
    }

    public LowerBound bound() {
        return bound;
    }

    /** Whether no search can do better: it is as short as can be, and either works or can never fit. */
    public boolean isOptimal() {
        return bound.slots() == slots() && (score.works() || score.overflow() > 0);
    }

    /** Whether it is optimal, and leaves no slots in use to save. One channel's bound holds for those, since each sender needs its own. */
    boolean isSettled() {
        return isOptimal() && score.slotsInUse() <= singleChannelBound;
    }

    /** 0 until it is known. */
    public int singleChannelBound() {
        return singleChannelBound;
    }

    /** 0 unless the network has variants and the comparison was made. */
    public int slotsWithoutVariants() {
        return slotsWithoutVariants;
    }

    void noteTreeNodes(int nodes) {
        treeNodes += nodes;
    }

    /** The nodes that branch and bound over the wiring has explored. */
    public long treeNodes() {
        return treeNodes;
    }
}
