package org.flexslot.solver.search;

import java.util.OptionalInt;
import org.flexslot.model.Protocol;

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
            Incumbent best = SearchPlan.solve(
                    workspace.under(Protocol.V2_1),
                    new PlanSettings(false, seed, OptionalInt.of(effort), false),
                    sofar -> sofar.bound().slots() >= knownSlots
                            && sofar.schedule().isPresent());
            return Built.of(workspace, best.schedule().orElseThrow());
        }
    }

    OlderProtocol(SearchState state) {
        this.state = state;
    }

    /** A baseline may share slots by cycle already. Large networks gain so much from 3.0 that the first builds tell. */
    @Override
    public void begin(Phase phase) {
        if (phase == Phase.SEARCH
                && state.instance.sharesSlotsByCycle()
                && !state.instance.problem().hasBaseline()) {
            int effort = state.network().transmissions().size() > SmallNetwork.MOST_TRANSMISSIONS
                    ? 0
                    : Math.min(OLDER_PROTOCOL_EFFORT, state.settings.effort().orElse(Integer.MAX_VALUE));
            state.agenda.add(new SolveUnder21(state.settings.seed(), effort, state.incumbent.slots()));
        }
    }
}
