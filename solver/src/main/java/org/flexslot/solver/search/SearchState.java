package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.slots.SlotEnumeration;

/** Where the strategies of one design's search meet. None calls another: each reads and writes these. */
final class SearchState {
    /** Branch-and-bound nodes that take the place of the clock under {@code --effort}. */
    private static final int NODES_PER_ROUND = 20;

    /** An enumeration of this many tasks takes about a second, so the search waits for it. */
    private static final int QUICK_SHARES = 8;

    /** The most transmissions of a small network; a real bus has about as many PDUs. */
    private static final int SMALL = 400;

    /** Not saved with the plan, but made anew from the design. */
    transient Instance instance;

    final PlanSettings settings;
    final Incumbent incumbent = new Incumbent();
    final PackingPool packings = new PackingPool();
    final MeasuredCosts measured = new MeasuredCosts();
    final WiringRanking wirings = new WiringRanking();
    final Draft draft = new Draft();

    /** Tasks that must run, whatever the effort. */
    final Deque<Task<?>> agenda = new ArrayDeque<>();

    /** Assignments that some strategy wants to see built. */
    final Deque<Assignment> wishes = new ArrayDeque<>();

    /** Assignments for the first schedule to start from, such as that of a checkpoint. */
    final List<Assignment> hints;

    /** Whether no other design is searched beside it. */
    final boolean isAlone;

    /** Into how many tasks an enumeration of all assignments is split; 0 if that is out of reach. */
    final int enumerationShares;

    /** The proven least demand of each ECU; empty until the opening is over. */
    List<Integer> leastDemand = List.of();

    /** Counts the times that proofs have raised those, after which the bounds over all assignments start again. */
    int demandRevisions;

    private boolean hasDemandRisen;
    private long seedsDrawn;
    private final List<Subsolver> subsolvers;

    SearchState(Instance instance, PlanSettings settings, List<Assignment> hints, boolean isAlone) {
        this.instance = instance;
        this.settings = settings;
        this.hints = hints;
        this.isAlone = isAlone;
        // The cost of an assignment knows nothing of gaps, so on an existing bus it is no bound.
        enumerationShares = instance.problem().extendsABus() ? 0 : SlotEnumeration.shares(instance, settings.prove());
        subsolvers = Subsolvers.create(this);
    }

    Network network() {
        return instance.network();
    }

    List<Subsolver> subsolvers() {
        return subsolvers;
    }

    /** For a task to find the strategy that made it. */
    <S extends Subsolver> S subsolver(Class<S> type) {
        for (Subsolver subsolver : subsolvers) {
            if (type.isInstance(subsolver)) {
                return type.cast(subsolver);
            }
        }
        throw new IllegalArgumentException(type + " takes no part in this search");
    }

    boolean isSmall() {
        return network().transmissions().size() <= SMALL;
    }

    boolean canEnumerate() {
        return enumerationShares > 0;
    }

    /** Whether the search can wait for the enumeration. */
    boolean enumeratesQuickly() {
        return canEnumerate() && enumerationShares <= QUICK_SHARES;
    }

    /** What the senders cost as they have been packed and cut. */
    Costs costs() {
        return measured.applyTo(instance, packings.demand(leastDemand));
    }

    /** Tasks are made in the same order on any number of workers, so their seeds are the same too. */
    long nextSeed() {
        return Seeds.derive(settings.seed(), seedsDrawn++);
    }

    /** Takes a bound on the number of slots in use, among which reserved ones may lie. */
    void raise(int slots, LowerBound.Source source) {
        incumbent.raise(new LowerBound(network().bus().idOfSlot(slots), source));
    }

    /** Takes a proof of an ECU's least demand. It counts for the whole once the bounds are revised. */
    void raiseDemand(int ecu, int proven) {
        if (proven > leastDemand.get(ecu)) {
            List<Integer> demand = new ArrayList<>(leastDemand);
            demand.set(ecu, proven);
            leastDemand = List.copyOf(demand);
            hasDemandRisen = true;
            incumbent.noteGain();
        }
    }

    /** The bounds over all assignments take long, so they start again only once for several proofs. */
    void reviseBounds() {
        if (hasDemandRisen) {
            hasDemandRisen = false;
            incumbent.raise(SenderBounds.overall(instance, Workspace.array(leastDemand)));
            if (!instance.problem().hasBaseline()) {
                incumbent.noteSingleChannelBound(SenderBounds.stacked(instance, Workspace.array(leastDemand)));
            }
            demandRevisions++;
        }
    }

    /** If its ECU now takes less, the best wirings are built again. */
    void takePacking(Packing packing) {
        if (packings.offer(packing)) {
            incumbent.noteGain();
            Stream.concat(
                            wirings.bestFirst().stream().limit(1).map(Candidate::assignment),
                            incumbent.schedule().map(Schedule::assignment).stream())
                    .distinct()
                    .forEach(wishes::add);
        }
    }

    /** With an effort, nodes take the place of the clock. */
    int ilpNodeLimit() {
        return settings.effort().isPresent()
                ? (int) Math.min(Integer.MAX_VALUE, (1L + settings.effort().getAsInt()) * NODES_PER_ROUND)
                : Integer.MAX_VALUE;
    }
}
