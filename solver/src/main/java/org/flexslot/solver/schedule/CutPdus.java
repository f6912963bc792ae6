package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.pdu.PduDraft;

/** The PDUs that one build has cut, and their places. Until the build is over, they are numbered after the network's transmissions. */
final class CutPdus {
    private final Network network;
    private final int firstIndex;
    private final List<PduDraft> drafts = new ArrayList<>();
    private final List<List<Placement>> places = new ArrayList<>();
    private final BitSet carried = new BitSet();

    CutPdus(Network network) {
        this.network = network;
        firstIndex = network.transmissions().size();
    }

    boolean has(int transmission) {
        return transmission >= firstIndex;
    }

    /** One of the network's, or one of these. */
    Transmission transmission(int index) {
        return has(index) ? draft(index).transmission() : network.transmission(index);
    }

    PduDraft draft(int index) {
        return drafts.get(index - firstIndex);
    }

    /** Returns its index. */
    int add(PduDraft draft) {
        drafts.add(draft);
        places.add(new ArrayList<>(2));
        draft.signals().forEach(signal -> carried.set(signal.transmission()));
        return firstIndex + drafts.size() - 1;
    }

    /** It keeps the places that it has. */
    void shorten(int index, PduDraft head) {
        drafts.set(index - firstIndex, head);
    }

    void add(Placement placement) {
        places.get(placement.transmission() - firstIndex).add(placement);
    }

    boolean carries(int signal) {
        return carried.get(signal);
    }

    /** The places on a channel of those that the other one does not have. */
    Stream<Placement> onlyOn(Channel channel) {
        return places.stream()
                .filter(own -> own.size() == 1 && own.get(0).channel() == channel)
                .map(own -> own.get(0));
    }

    /**
     * Adds them to a schedule of the other transmissions. They are ordered by sender, period and first signal, so that a PDU's name
     * does not depend on where it is placed.
     *
     * @param stated the problem before the schedule's own grouping
     */
    Schedule addTo(Schedule others, Problem stated) {
        if (drafts.isEmpty()) {
            return others;
        }
        int[] loose = others.grouping().leftLoose(stated);
        int wholeCount = firstIndex - loose.length;
        List<Grouping.Group> unordered = drafts.stream()
                .map(draft -> draft.group(signal -> loose[signal - wholeCount]))
                .toList();
        List<Grouping.Group> groups = new ArrayList<>(others.grouping().groups());
        List<Placement> placements = new ArrayList<>(others.placements());
        int index = wholeCount;
        for (int pdu : IntStream.range(0, drafts.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(
                                n -> drafts.get(n).transmission().sender())
                        .thenComparingInt(n -> drafts.get(n).transmission().period())
                        .thenComparingInt(n -> unordered.get(n).members().get(0)))
                .toList()) {
            groups.add(unordered.get(pdu));
            for (Placement place : places.get(pdu)) {
                placements.add(place.of(index));
            }
            index++;
        }
        return others.withPlacements(placements).withGrouping(new Grouping(groups));
    }
}
