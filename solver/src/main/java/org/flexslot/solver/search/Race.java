package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.jspecify.annotations.Nullable;

/**
 * Which designs are searched, and how far. All promising payloads get a first schedule, the best few their first builds, and
 * the last two the search proper. A payload is out as soon as its bound loses to the leader's schedule. Advice goes the same
 * way, but takes every design that is not ruled out to the end.
 */
final class Race {
    /** The owner of a task that is for no single design. */
    static final int NOBODY = -1;

    /** Payloads that get a first schedule, since the estimate is often off by a slot. */
    private static final int ENTRANTS = 6;

    /** Up to so many PDUs or signals, one slot is a large share, and a build takes no time. So more payloads get theirs. */
    private static final int SMALL = 500;

    private static final int ENTRANTS_IF_SMALL = 16;

    /** Those that may follow, in search of the shortest payload that is long enough. */
    private static final int MOST_LATE_ENTRANTS = 14;

    private static final int SEMIFINALISTS = 3;
    private static final int FINALISTS = 2;

    /** One that works comes first, then the least broken, then the shortest static segment in time. */
    private static final Comparator<Contender> BEST_FIRST = Comparator.<Contender, Boolean>comparing(
                    each -> !each.hasSchedule())
            .thenComparing(each -> each.score().overflow() > 0)
            .thenComparingInt(each -> each.score().late())
            .thenComparingInt(each -> each.score().missingBuffers())
            .thenComparingLong(each ->
                    each.hasSchedule() ? each.timing(each.score().slots()).staticSegmentMicros() : each.number)
            .thenComparingInt(each -> each.design.payloadBits());

    /** A task with the contender that it is for, and the problem that it runs on. */
    record Offer(int owner, int problem, Task<?> task) {}

    private final Designs designs;
    private final PlanSettings settings;
    private final List<Contender> contenders = new ArrayList<>();
    private final PayloadRanking ranking;
    private final Remedies remedies = new Remedies();
    private final List<Integer> newlyRetired = new ArrayList<>();
    private final List<String> news = new ArrayList<>();

    /** How far the contenders may go for now. */
    private Phase lastPhase;

    private boolean arePortsEntered;

    Race(Designs designs, PlanSettings settings, Optional<HeadStart> headStart) {
        this.designs = designs;
        this.settings = settings;
        ranking = new PayloadRanking(designs);
        lastPhase = designs.payloads().size() > 1 || isAdvice() ? Phase.OPENING : Phase.SEARCH;
        if (designs.payloads().size() > 1) {
            news.add("comparing " + designs.payloads().size() + " payloads");
        }
        headStart.ifPresent(start -> enter(Design.of(start.payloadBits())).adopt(start));
        if (contenders.isEmpty()
                && (!designs.isPayloadOpen() || designs.payloads().size() == 1)) {
            enter(designs.stated());
        }
        if (isAdvice() && !designs.isPayloadOpen()) {
            enterPorts(designs.stated());
        }
    }

    private boolean isAdvice() {
        return designs.purpose() == Designs.Purpose.ADVICE;
    }

    private Contender enter(Design design) {
        Contender contender = new Contender(contenders.size(), design, designs, settings);
        contenders.add(contender);
        if (design.isPayloadOnly()) {
            ranking.noteEntered(design.payloadBits());
        }
        if (!design.moreBuffers().isEmpty()) {
            news.add("trying whether more buffers would work");
        } else if (design.isPayloadOnly() && !isAdvice() && designs.isPayloadOpen()) {
            news.add("trying a payload of " + design.payloadBits() / 8 + " B");
        }
        return contender;
    }

    private void enterPorts(Design present) {
        Network network = designs.problem().network();
        arePortsEntered = true;
        IntStream.range(0, network.ecus().size())
                .filter(ecu ->
                        !network.bus().singleChannel() && !network.ecu(ecu).isCommon())
                .forEach(ecu -> enter(new Design(present.payloadBits(), ecu, List.of())));
    }

    Contender contender(int number) {
        return contenders.get(number);
    }

    void restore() {
        contenders.forEach(Contender::restore);
    }

    private Stream<Contender> payloads() {
        return contenders.stream().filter(each -> each.design.isPayloadOnly());
    }

    private Stream<Contender> active() {
        return contenders.stream().filter(each -> !each.isRetired());
    }

    /** The best of those that may be built. It need not have a schedule yet. */
    Optional<Contender> leader() {
        return payloads().min(BEST_FIRST);
    }

    /** Null while all wait for results, or have gone as far as they may. */
    @Nullable
    Offer next(int width) {
        Task<?> forRanking = ranking.offer();
        if (forRanking != null) {
            return new Offer(NOBODY, Job.STATED, forRanking);
        }
        // Few at a time, so that there is a first schedule soon.
        int atOnce = Math.max(payloads().anyMatch(Contender::hasSchedule) ? 4 : 2, width / 8);
        boolean hasRoom = active().filter(each -> each.openTasks() > 0).count() < atOnce;
        for (Contender contender :
                active().sorted(Comparator.comparingInt(Contender::openTasks)).toList()) {
            Phase last = contender.design.moreBuffers().isEmpty() ? lastPhase : Remedies.LAST_PHASE;
            Offer offer = hasRoom || contender.openTasks() > 0 ? contender.next(last, width) : null;
            if (offer != null) {
                return offer;
            }
        }
        return hasRoom && lastPhase == Phase.OPENING
                ? nextEntrant()
                        .map(bits -> enter(Design.of(bits)).next(lastPhase, width))
                        .orElse(null)
                : null;
    }

    private Optional<Integer> nextEntrant() {
        if (!ranking.isReady()) {
            return Optional.empty();
        }
        long entered = payloads().count();
        int entrants = isSmall() ? ENTRANTS_IF_SMALL : ENTRANTS;
        Optional<Contender> working = leader().filter(leader -> leader.score().works());
        if (isAdvice() && working.isPresent()) {
            // Advice goes on while a bound leaves a chance.
            return ranking.promising(this::couldWin).stream().findFirst();
        } else if (entered < entrants) {
            List<Integer> promising = ranking.promising(this::couldWin);
            Optional<Integer> safe = entered == 1 && working.isEmpty() ? ranking.safest(promising) : Optional.empty();
            return safe.or(() -> PayloadRanking.beyond(working.isEmpty() ? tooShort(Integer.MAX_VALUE) : 0, promising))
                    .or(() -> promising.stream().findFirst());
        } else if (entered >= entrants + MOST_LATE_ENTRANTS || active().anyMatch(each -> each.openTasks() > 0)) {
            return Optional.empty();
        }
        int enough = working.map(leader -> leader.design.payloadBits()).orElse(Integer.MAX_VALUE);
        int tooShort = tooShort(enough);
        if (tooShort == 0) {
            return Optional.empty();
        }
        List<Integer> promising = ranking.promising(this::couldWin);
        return working.isPresent()
                ? PayloadRanking.halfway(tooShort, enough, promising)
                : PayloadRanking.beyond(tooShort, promising);
    }

    private boolean isSmall() {
        Network network = designs.problem().network();
        return network.transmissions().size() + network.events().size() <= SMALL;
    }

    /** The longest payload below that one which takes too many buffers or slot ids, or 0. Fewer and longer slots help with both. */
    private int tooShort(int below) {
        return payloads()
                .filter(each -> each.hasSchedule() && each.design.payloadBits() < below)
                .filter(each -> each.score().missingBuffers() > 0
                        || (each.score().overflow() > 0
                                && each.score().slots() <= each.timing(0).cycleCapacity()))
                .mapToInt(each -> each.design.payloadBits())
                .max()
                .orElse(0);
    }

    /** Whether a static segment of this length would beat the leader. */
    private boolean couldWin(BusTiming bound) {
        return leader().filter(leader -> leader.score().works())
                .map(leader -> {
                    long lead = bound.staticSegmentMicros()
                            - leader.timing(leader.score().slots()).staticSegmentMicros();
                    return bound.fits()
                            && (lead < 0 || (lead == 0 && bound.bus().payloadBits() < leader.design.payloadBits()));
                })
                .orElse(true);
    }

    List<Offer> proofs() {
        return active().flatMap(contender -> contender.proofs().stream()).toList();
    }

    void merge(OrderedJobs.Finished finished, boolean isProof) {
        if (finished.owner() == NOBODY) {
            ranking.merge(finished.result());
            return;
        }
        Contender owner = contender(finished.owner());
        owner.merge(finished.task(), finished.result(), isProof);
        if (owner.isProven()) {
            retire(owner);
        }
        if (contenders.size() > 1) {
            payloads().filter(this::hasLost).forEach(this::retire);
        }
        reviewRemedies(false);
    }

    /** Advice shows the runners-up too, so there only a payload that was hopeless from the start drops out. */
    private boolean hasLost(Contender contender) {
        if (contender.isRetired()
                || leader().equals(Optional.of(contender))
                || (!designs.isPayloadOpen() && contender.design.equals(designs.stated()))) {
            return false;
        }
        int proven = contender.incumbent().map(best -> best.bound().slots()).orElse(0);
        return !couldWin(ranking.bound(contender.design.payloadBits()))
                || (!isAdvice() && !couldWin(contender.timing(proven)));
    }

    private void retire(Contender contender) {
        if (!contender.isRetired()) {
            contender.retire();
            newlyRetired.add(contender.number);
        }
    }

    private void reviewRemedies(boolean isOver) {
        if (designs.purpose() == Designs.Purpose.BUILD && lastPhase == Phase.SEARCH) {
            leader().ifPresent(leader -> remedies.review(leader, isOver, this::enter, this::retire));
        }
    }

    /** Starts the next round, once no task is open. Returns whether there is one. */
    boolean advance() {
        if (lastPhase != Phase.SEARCH) {
            lastPhase = lastPhase == Phase.OPENING ? Phase.FIRST_BUILDS : Phase.SEARCH;
            if (!isAdvice() && (lastPhase == Phase.SEARCH || !isSmall())) {
                payloads()
                        .filter(each -> !each.isRetired())
                        .sorted(BEST_FIRST)
                        .skip(lastPhase == Phase.SEARCH ? FINALISTS : SEMIFINALISTS)
                        .toList()
                        .forEach(this::retire);
            }
            return true;
        }
        int before = contenders.size();
        if (isAdvice() && !arePortsEntered) {
            enterPorts(leader().orElseThrow().design);
        }
        reviewRemedies(true);
        return contenders.size() > before;
    }

    /** The contenders whose open tasks are no longer wanted, each once. */
    List<Integer> takeRetired() {
        return drain(newlyRetired);
    }

    List<String> takeNews() {
        return drain(news);
    }

    private static <T> List<T> drain(List<T> queue) {
        List<T> taken = List.copyOf(queue);
        queue.clear();
        return taken;
    }

    Standings standings(Optional<BestSchedule> winner) {
        List<BestSchedule> solved =
                contenders.stream().flatMap(each -> each.best().stream()).toList();
        long waiting = active().filter(each -> !each.hasSchedule()).count();
        boolean hasWorkingLeader =
                leader().filter(leader -> leader.score().works()).isPresent();
        return new Standings(
                winner,
                solved,
                (int) waiting
                        + (hasWorkingLeader ? ranking.promising(this::couldWin).size() : 0),
                leader().flatMap(remedies::remedyFor),
                contenders.stream()
                        .flatMap(each -> each.incumbent().stream())
                        .mapToLong(Incumbent::treeNodes)
                        .sum());
    }
}
