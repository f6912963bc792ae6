package org.flexslot.solver.search;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.problem.Design;
import org.flexslot.model.schedule.Buffers;
import org.flexslot.model.schedule.Score;
import org.jspecify.annotations.Nullable;

/**
 * Finds buffer limits that can be promised to work. What a schedule needs is no such promise, since other limits lead to
 * other PDUs and packings. So the search is started again under those limits, as a user's next run would be.
 */
final class Remedies {
    /** A trial goes only as far as every run does alike; see {@link Contender#keepsOrder}. */
    static final Phase LAST_PHASE = Phase.FIRST_BUILDS;

    /** Each starts from what the one before needed, so few are ever necessary. */
    private static final int MOST_TRIES = 5;

    private @Nullable Contender trial;
    private @Nullable Design working;
    private @Nullable Design lastAsked;
    private int tries;

    /** Only for a leader that lacks nothing but buffers. */
    Optional<Design> remedyFor(Contender leader) {
        return Optional.ofNullable(working).filter(found -> lacksOnlyBuffers(leader.score()));
    }

    /**
     * Follows the trial, and starts one when the leader's search begins, in case the time runs out, and one when it is over.
     *
     * @param enter adds a design to the race
     * @param retire takes one out
     */
    void review(Contender leader, boolean isOver, Function<Design, Contender> enter, Consumer<Contender> retire) {
        Contender running = trial;
        if (running != null
                && (running.score().works()
                        || running.isThrough(LAST_PHASE)
                        || running.isProven()
                        || leader.score().works())) {
            retire.accept(running);
            trial = null;
            if (running.score().works()) {
                working = working == null || total(running.design) < total(working) ? running.design : working;
            } else if (lacksOnlyBuffers(running.score()) && lacksOnlyBuffers(leader.score()) && ++tries < MOST_TRIES) {
                trial = enter.apply(enough(running));
            }
        } else if (running == null
                && (isOver || (lastAsked == null && leader.hasReached(Phase.SEARCH)))
                && lacksOnlyBuffers(leader.score())) {
            Design asked = enough(leader);
            if (!asked.equals(lastAsked)) {
                lastAsked = asked;
                tries = 0;
                trial = enter.apply(asked);
            }
        }
    }

    private static boolean lacksOnlyBuffers(Score score) {
        return score.overflow() == 0 && score.late() == 0 && score.missingBuffers() > 0;
    }

    /** The same design with the buffers that its best schedule needs. */
    private static Design enough(Contender contender) {
        SearchState state = contender.state();
        List<BufferLimits.OfNode> shortages =
                new Buffers(state.instance.problem(), state.incumbent.schedule().orElseThrow()).shortages();
        return new Design(
                contender.design.payloadBits(),
                Design.NO_ECU,
                new BufferLimits(0, contender.design.moreBuffers(), true)
                        .with(shortages)
                        .listed());
    }

    private static int total(Design design) {
        return design.moreBuffers().stream()
                .mapToInt(BufferLimits.OfNode::buffers)
                .sum();
    }
}
