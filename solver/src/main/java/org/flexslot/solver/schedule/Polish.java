package org.flexslot.solver.schedule;

import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;

/** Makes a schedule better in what its length leaves open. The search ends once that length is proven, so this comes after it. */
public final class Polish {
    /** This effort per item reaches the bound of most ECUs at the first go. */
    private static final int FIRST_EFFORT = 1000;

    /** In all builds that try another channel for an ECU because of its events. */
    private static final int REBUILT_TRANSMISSIONS = 4000;

    private Polish() {}

    public static Schedule of(Instance instance, Schedule schedule) {
        Schedule rewired = forEvents(instance, schedule);
        Schedule prompt = instance.network().bus().profile().hasPdus()
                        && !instance.problem().hasBaseline()
                ? better(instance, PromptImages.of(instance, rewired), rewired)
                : rewired;
        return Headroom.widen(instance, prompt.sorted());
    }

    /** Moves ECUs to the other channel one by one, where fewer events then cross and the schedule gets no worse. */
    private static Schedule forEvents(Instance instance, Schedule schedule) {
        Network network = instance.network();
        Schedule best = schedule;
        int builds = REBUILT_TRANSMISSIONS / (1 + network.transmissions().size());
        for (boolean changed = !network.events().isEmpty(); changed; ) {
            Schedule before = best;
            for (int free = 0; free < instance.freeEcus().length; free++) {
                BitSet onB = instance.freeOn(Channel.B, best.assignment());
                onB.flip(free);
                Assignment flipped = instance.assignment(onB);
                if (network.forwardedEvents(flipped) >= network.forwardedEvents(best.assignment())) {
                    continue;
                }
                if (isIdle(instance, instance.freeEcus()[free])) {
                    best = better(instance, new Schedule(flipped, best.keySlots(), best.placements()), best);
                } else if (builds-- > 0) {
                    int effort = FIRST_EFFORT;
                    best = better(
                            instance, new ScheduleBuilder(instance, flipped, List.of(), effort, free).build(), best);
                }
            }
            changed = !best.assignment().equals(before.assignment());
        }
        return best;
    }

    private static boolean isIdle(Instance instance, int ecu) {
        return instance.network().transmissions().stream()
                .noneMatch(sent -> sent.sender() == ecu || sent.receivers().contains(ecu));
    }

    private static Schedule better(Instance instance, Schedule changed, Schedule known) {
        return Score.of(instance.network(), changed).beats(Score.of(instance.network(), known)) ? changed : known;
    }
}
