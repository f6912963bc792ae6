package org.flexslot.solver.search;

import java.util.OptionalInt;
import org.flexslot.model.Protocol;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.ilp.IlpSolver;

/** Every schedule of protocol 2.1 is one of 3.0 too, so a search under 3.0 also runs the one under 2.1. */
final class OlderProtocol implements Subsolver {
    /** The search under 2.1 is one task, so it must be short. */
    private static final int OLDER_PROTOCOL_EFFORT = 2;

    private final SearchState state;

    /** Searches under 2.1 until that is seen to need the known slots. Yields its best schedule. */
    record SolveUnder21(long seed, int effort, int knownSlots) implements BuildTask {
        @Override
        public String kind() {
            return "protocol-2.1";
        }

        @Override
        public Built run(Workspace workspace) {
            Network network = workspace.instance().network();
            Incumbent best = SearchPlan.solve(
                            Designs.of(
                                    workspace
                                            .instance()
                                            .problem()
                                            .withNetwork(network.withBus(
                                                    network.bus().withProtocol(Protocol.V2_1))),
                                    Designs.Purpose.MEASURE),
                            new PlanSettings(false, seed, OptionalInt.of(effort), false),
                            IlpSolver.NONE,
                            workspace.instance()::isCancelled,
                            sofar -> sofar.bound().slots() >= knownSlots
                                    && sofar.schedule().isPresent())
                    .incumbent();
            return Built.of(workspace, best.schedule().orElseThrow());
        }
    }

    OlderProtocol(SearchState state) {
        this.state = state;
    }

    /**  Large networks gain so much from 3.0 that the first builds tell. */
    @Override
    public void begin(Phase phase) {
        if (phase == Phase.SEARCH && state.instance.sharesSlotsByCycle()) {
            int effort = !state.isSmall()
                    ? 0
                    : Math.min(OLDER_PROTOCOL_EFFORT, state.settings.effort().orElse(Integer.MAX_VALUE));
            state.agenda.add(new SolveUnder21(state.settings.seed(), effort, state.incumbent.slots()));
        }
    }
}
