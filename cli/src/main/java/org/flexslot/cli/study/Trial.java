package org.flexslot.cli.study;

import org.flexslot.coordinator.RunOutcome;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.StopReason;

/** A network solved for comparison with others. */
public record Trial(Network network, Schedule schedule, int lowerBound, int singleChannelBound, double seconds) {
    public static Trial of(Network network, RunOutcome outcome) {
        BestSchedule best = outcome.standings()
                .winner()
                .filter(found -> outcome.reason() != StopReason.FAILED)
                .orElseThrow(() -> new IllegalStateException(
                        "a search ended without a schedule (" + outcome.reason() + ") " + outcome.failure()));
        return new Trial(
                network,
                best.schedule(),
                best.bound().slots(),
                best.singleChannelBound(),
                outcome.status().seconds());
    }

    public int slots() {
        return schedule.slots();
    }

    /** The gateway's slots on the channel where it has more. */
    int gatewaySlots() {
        return Math.max(schedule.slotsOf(network.gateway(), Channel.A), schedule.slotsOf(network.gateway(), Channel.B));
    }
}
