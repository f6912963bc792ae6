package org.flexslot.solver.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexslot.solver.slots.Shortlist;

/** The strategies, and the order of their turns. */
public final class Subsolvers {
    private record Registration(
            Class<? extends Subsolver> type, Function<SearchState, Subsolver> factory, boolean inPaperStrategy) {}

    private static final List<Registration> ALL = List.of(
            new Registration(Opening.class, Opening::new, true),
            new Registration(BetaChains.class, BetaChains::new, true),
            new Registration(BranchAndBound.class, BranchAndBound::new, true),
            new Registration(Enumerations.class, Enumerations::new, true),
            new Registration(EcuPackings.class, EcuPackings::new, false),
            new Registration(WiringSearch.class, WiringSearch::new, false),
            new Registration(Builds.class, Builds::new, false),
            new Registration(GatewayRepacking.class, GatewayRepacking::new, false),
            new Registration(SmallNetwork.class, SmallNetwork::new, false),
            new Registration(OlderProtocol.class, OlderProtocol::new, false),
            new Registration(EcuProofs.class, EcuProofs::new, true));

    /** The gateway is the largest sender and the last to be packed, so most gains are there. */
    private static final List<Class<? extends Subsolver>> TURNS = List.of(
            Builds.class,
            SmallNetwork.class,
            EcuPackings.class,
            GatewayRepacking.class,
            SmallNetwork.class,
            WiringSearch.class,
            GatewayRepacking.class,
            SmallNetwork.class,
            EcuPackings.class,
            GatewayRepacking.class,
            BetaChains.class,
            GatewayRepacking.class,
            BranchAndBound.class);

    /** With {@code --prove} the tree gets about half of the time. */
    private static final List<Class<? extends Subsolver>> PROVING_TURNS = Stream.concat(
                    TURNS.stream(), Stream.generate(() -> BranchAndBound.class).limit(3))
            .toList();

    private Subsolvers() {}

    static List<Subsolver> create(SearchState state) {
        return ALL.stream().map(entry -> entry.factory().apply(state)).toList();
    }

    static List<Subsolver> active(SearchState state) {
        return ALL.stream()
                .filter(entry -> entry.inPaperStrategy() || !state.settings.paperOnly())
                .<Subsolver>map(entry -> state.subsolver(entry.type()))
                .toList();
    }

    /** Without {@code --effort}, a proof goes on after the search for schedules has given up. */
    static List<Class<? extends Subsolver>> turns(PlanSettings settings, boolean isEffortSpent) {
        if (settings.paperOnly()) {
            return List.of(BetaChains.class);
        } else if (isEffortSpent) {
            return settings.prove() && settings.effort().isEmpty()
                    ? List.of(BranchAndBound.class, SmallNetwork.class)
                    : List.of();
        }
        return settings.prove() ? PROVING_TURNS : TURNS;
    }

    /** The tasks and results of all strategies, in a fixed order, for a serializer. */
    public static List<Class<?>> messageTypes() {
        return ALL.stream()
                .flatMap(entry ->
                        Arrays.stream(entry.type().getDeclaredClasses()).sorted(Comparator.comparing(Class::getName)))
                .filter(type -> type.isRecord() || type.isEnum())
                .toList();
    }

    /** The classes that hold a plan's state, in a fixed order, for a serializer. */
    public static List<Class<?>> stateTypes() {
        return Stream.<Class<?>>concat(
                        Stream.of(
                                SearchPlan.class,
                                Phase.class,
                                SearchState.class,
                                Incumbent.class,
                                OrderedJobs.class,
                                OrderedJobs.Skipped.class,
                                Shortlist.class),
                        ALL.stream().map(Registration::type))
                .toList();
    }
}
