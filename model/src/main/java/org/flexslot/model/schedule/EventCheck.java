package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Route;

/** Whether the events' places exist and are their own. An event that has none is not wrong, but late. */
final class EventCheck {
    private EventCheck() {}

    static List<Fault> check(Problem problem, Schedule schedule) {
        if (schedule.events().isEmpty()) {
            return List.of();
        }
        Network network = problem.network();
        DynamicSegment segment = new DynamicSegment(problem, schedule);
        IdTable ids = new IdTable(segment, network.allVariants());
        BitSet placed = new BitSet();
        List<Fault> faults = new ArrayList<>();
        for (EventPlace place : schedule.events()) {
            String name = network.events().get(place.event()).pdu().name();
            Route route = segment.routeOf(place);
            int hop = 2 * place.event() + place.channel().index();
            if (route == null || placed.get(hop)) {
                faults.add(Fault.of(Rule.R2, name, "has a frame too many on channel " + place.channel()));
            } else if (!place.existsAfter(segment.minislots().staticSlots())) {
                faults.add(Fault.of(Rule.P9, name, "is outside the dynamic segment, at id " + place.id()));
            } else if ((ids.taken(place.channel(), place.id(), route.variants()) & place.cycles()) != 0) {
                faults.add(Fault.of(Rule.R7, name, "meets another frame at id " + place.id()));
            } else {
                ids.claim(place.channel(), place.id(), place.cycles(), route.variants());
            }
            placed.set(hop);
        }
        return faults;
    }
}
