package org.flexslot.solver.schedule;

import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Instance;
import org.flexslot.solver.dynamic.IdSearch;

/** Makes a schedule better in what its length leaves open. A search ends once that length is proven, so this is its last task. */
public final class Polish {
    /** Transmissions in all builds that try another channel for an ECU because of its events. */
    private static final int REBUILT_TRANSMISSIONS = 4000;

    /** The packer's effort per item in those. */
    private static final int EFFORT = 1000;

    private Polish() {}

    /** Never scores worse. */
    public static Schedule of(Instance instance, Scored known) {
        Scored best = instance.network().events().isEmpty() ? known : rewired(instance, known);
        Instance grouped = instance.groupedBy(best.schedule().grouping());
        if (instance.network().bus().profile().hasPdus() && !instance.problem().hasBaseline()) {
            // No event feels a change of cycles within the static segment.
            Schedule prompt = PromptImages.of(grouped, best.schedule());
            best = best.orBetter(new Scored(
                    prompt, Score.of(grouped.problem(), prompt, best.score().lateEvents())));
        }
        return Headroom.widen(grouped, best.schedule().sorted());
    }

    /** Moves ECUs to the other channel one by one, where fewer events then cross and the schedule gets no worse. */
    private static Scored rewired(Instance instance, Scored known) {
        Network network = instance.network();
        Scored best = known;
        int builds = REBUILT_TRANSMISSIONS
                / (1 + network.transmissions().size() + network.events().size());
        for (boolean changed = true; changed; ) {
            Score before = best.score();
            for (int free = 0; free < instance.freeEcus().length; free++) {
                Schedule schedule = best.schedule();
                BitSet onB = instance.freeOn(Channel.B, schedule.assignment());
                onB.flip(free);
                Assignment flipped = instance.assignment(onB);
                boolean isIdle = isIdle(instance, instance.freeEcus()[free]);
                if (network.forwardedEvents(flipped) < network.forwardedEvents(schedule.assignment())
                        && (isIdle || builds-- > 0)) {
                    Schedule moved = isIdle
                            ? new Schedule(flipped, schedule.keySlots(), schedule.placements())
                                    .withGrouping(schedule.grouping())
                            : new ScheduleBuilder(instance, flipped, List.of(), EFFORT, free).build();
                    if (Score.atBest(instance.problem(), moved).beats(best.score())) {
                        best = best.orBetter(IdSearch.complete(instance, moved, IdSearch.QUICK, free));
                    }
                }
            }
            changed = best.score().beats(before);
        }
        return best;
    }

    /** Whether it has only events. */
    private static boolean isIdle(Instance instance, int ecu) {
        return instance.network().transmissions().stream()
                .noneMatch(sent -> sent.sender() == ecu || sent.receivers().contains(ecu));
    }
}
