package org.flexslot.cli.study;

import org.flexslot.coordinator.RunOutcome;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.search.StopReason;

/** A network solved for comparison with others. */
public record Trial(Network network, Schedule schedule, int lowerBound, int singleChannelBound, double seconds) {
    public static Trial of(Network network, RunOutcome outcome) {
        Schedule schedule = outcome.best()
                .schedule()
                .filter(found -> outcome.reason() != StopReason.FAILED)
                .orElseThrow(() -> new IllegalStateException(
                        "a search ended without a schedule (" + outcome.reason() + ") " + outcome.failure()));
        return new Trial(
                network,
                schedule,
                outcome.best().bound().slots(),
                outcome.best().singleChannelBound(),
                outcome.status().seconds());
    }

    public int slots() {
        return schedule.slots();
    }

    public BusTiming timing() {
        return new BusTiming(network.bus(), slots());
    }

    /** The gateway's slots on the channel where it has more. */
    int gatewaySlots() {
        return Math.max(schedule.slotsOf(network.gateway(), Channel.A), schedule.slotsOf(network.gateway(), Channel.B));
    }
}
