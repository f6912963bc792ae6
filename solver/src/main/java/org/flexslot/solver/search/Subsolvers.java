package org.flexslot.solver.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexslot.solver.slots.Shortlist;

/** The strategies, the searches that each takes part in, and its share of the turns. */
public final class Subsolvers {
    /**
     * One strategy.
     *
     * @param share of the turns while nothing gains; 0 if it only has tasks that must run
     */
    private record Registration(
            Class<? extends Subsolver> type,
            Function<SearchState, Subsolver> factory,
            Predicate<SearchState> takesPart,
            int share) {}

    /** The gateway is the largest sender and the last to be packed, so most gains are there. */
    private static final List<Registration> ALL = List.of(
            new Registration(Opening.class, Opening::new, state -> true, 0),
            new Registration(
                    BetaChains.class,
                    BetaChains::new,
                    state -> state.settings.paperOnly()
                            || state.instance.problem().loose().count() == 0,
                    1),
            new Registration(BranchAndBound.class, BranchAndBound::new, Subsolvers::isForANewBus, 1),
            new Registration(Enumerations.class, Enumerations::new, Subsolvers::isForANewBus, 0),
            new Registration(EcuPackings.class, EcuPackings::new, Subsolvers::hasAFreeHand, 2),
            new Registration(ExactPackings.class, ExactPackings::new, Subsolvers::hasAFreeHand, 4),
            new Registration(WiringSearch.class, WiringSearch::new, Subsolvers::goesBeyondThePaper, 2),
            new Registration(Builds.class, Builds::new, Subsolvers::goesBeyondThePaper, 1),
            new Registration(GatewayRepacking.class, GatewayRepacking::new, Subsolvers::keepsItsTransmissions, 4),
            new Registration(SmallNetwork.class, SmallNetwork::new, Subsolvers::hasAFreeHand, 3),
            new Registration(OlderProtocol.class, OlderProtocol::new, Subsolvers::hasAFreeHand, 0),
            new Registration(EcuProofs.class, EcuProofs::new, Subsolvers::isForANewBus, 0),
            new Registration(Mending.class, Mending::new, state -> true, 1));

    /** With {@code --prove} the tree gets about half of the time. */
    private static final int PROVING_SHARE = 4;

    private Subsolvers() {}

    private static boolean goesBeyondThePaper(SearchState state) {
        return !state.settings.paperOnly();
    }

    /** Around a baseline, senders are packed in place and nothing may be moved. */
    private static boolean hasAFreeHand(SearchState state) {
        return goesBeyondThePaper(state) && !state.instance.problem().hasBaseline();
    }

    /** PDUs of loose signals differ from build to build. */
    static boolean keepsItsTransmissions(SearchState state) {
        return hasAFreeHand(state) && state.instance.problem().loose().count() == 0;
    }

    /** Bounds that count whole senders do not hold where old frames have gaps. */
    private static boolean isForANewBus(SearchState state) {
        return !state.instance.problem().extendsABus();
    }

    static List<Subsolver> create(SearchState state) {
        return ALL.stream()
                .filter(entry -> entry.takesPart().test(state))
                .map(entry -> entry.factory().apply(state))
                .toList();
    }

    /** Without {@code --effort}, a proof goes on after the search for schedules has given up. The paper's chains end by themselves. */
    static int share(Subsolver subsolver, PlanSettings settings, boolean isEffortSpent) {
        if (settings.paperOnly()) {
            return subsolver instanceof BetaChains ? 1 : 0;
        } else if (isEffortSpent) {
            boolean proves = subsolver instanceof BranchAndBound || subsolver instanceof SmallNetwork;
            return proves && settings.prove() && settings.effort().isEmpty() ? 1 : 0;
        } else if (settings.prove() && subsolver instanceof BranchAndBound) {
            return PROVING_SHARE;
        } else if (subsolver instanceof Builds builds) {
            return builds.share();
        }
        return ALL.stream()
                .filter(entry -> entry.type().isInstance(subsolver))
                .mapToInt(Registration::share)
                .sum();
    }

    public static List<Class<?>> strategyTypes() {
        return ALL.stream().<Class<?>>map(Registration::type).toList();
    }

    /** All tasks and their results, in a fixed order, for a serializer. */
    public static List<Class<?>> messageTypes() {
        return Stream.concat(strategyTypes().stream(), Stream.of(PayloadRanking.class, Closing.class))
                .flatMap(type -> Arrays.stream(type.getDeclaredClasses()).sorted(Comparator.comparing(Class::getName)))
                .filter(type -> type.isRecord() || type.isEnum())
                .toList();
    }

    /** The classes that hold a plan's state, in a fixed order, for a serializer. */
    public static List<Class<?>> stateTypes() {
        return Stream.concat(
                        Stream.of(
                                SearchPlan.class,
                                Race.class,
                                PayloadRanking.class,
                                Remedies.class,
                                Contender.class,
                                Turns.class,
                                Phase.class,
                                SearchState.class,
                                Incumbent.class,
                                PackingPool.class,
                                MeasuredCosts.class,
                                WiringRanking.class,
                                Draft.class,
                                OrderedJobs.class,
                                OrderedJobs.Open.class,
                                OrderedJobs.Skipped.class,
                                Shortlist.class),
                        strategyTypes().stream())
                .toList();
    }
}
