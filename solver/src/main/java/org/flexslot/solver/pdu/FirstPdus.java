package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Item;

/**
 * The PDUs whose room is known before anything is placed: those for the gaps of an existing bus's frames, and those that are sent
 * several times a cycle, which get slots of their own first.
 */
public final class FirstPdus {
    /** Signals that can share a PDU, and be placed alike. */
    private record Kind(int sender, Cadence cadence, boolean faultTolerant, List<Channel> needs) {}

    private final Instance instance;
    private final Network network;
    private final List<Grouping.Group> groups = new ArrayList<>();
    /** By gap and run, the bytes that no PDU has been cut to yet. */
    private final IdentityHashMap<Gap, int[]> freeBytes = new IdentityHashMap<>();

    private FirstPdus(Instance instance) {
        this.instance = instance;
        network = instance.network();
    }

    public static Grouping of(Instance instance, Assignment wiring) {
        Problem problem = instance.problem();
        Network network = instance.network();
        Map<Kind, List<Item>> kinds = new LinkedHashMap<>();
        for (int s = problem.wholeCount(); s < network.transmissions().size(); s++) {
            Transmission signal = network.transmission(s);
            if (signal.copies() > 1 || !problem.occupancy().gaps().isEmpty()) {
                List<Channel> needs = Channel.BOTH.stream()
                        .filter(channel -> wiring.of(signal.sender()) == Wiring.only(channel)
                                || !network.neededOn(channel, signal, wiring).isEmpty())
                        .toList();
                kinds.computeIfAbsent(
                                new Kind(signal.sender(), signal.cadence(), signal.faultTolerant(), needs),
                                kind -> new ArrayList<>())
                        .add(Item.inPdu(instance, s));
            }
        }
        FirstPdus first = new FirstPdus(instance);
        kinds.entrySet().stream()
                .sorted(Comparator.comparingInt(kind -> kind.getKey().cadence().period()))
                .forEachOrdered(kind -> first.group(kind.getKey(), new SignalQueue(kind.getValue(), signal -> 0)));
        return new Grouping(first.groups);
    }

    private void group(Kind kind, SignalQueue signals) {
        while (kind.cadence().copies() > 1 && !signals.isEmpty()) {
            cut(signals, network.bus().usableBits() / 8);
        }
        for (Gap gap : instance.problem().occupancy().gaps()) {
            if (!signals.isEmpty()
                    && gap.sender() == kind.sender()
                    && serves(gap, kind, signals.peek().source())) {
                int[] free = freeBytes.computeIfAbsent(gap, key -> gap.usableBytes(network.bus()));
                Arrays.setAll(free, run -> free[run] - (free[run] > 0 ? cut(signals, free[run]) : 0));
            }
        }
    }

    private static boolean serves(Gap gap, Kind kind, Transmission signal) {
        return gap.sites().stream()
                .anyMatch(site -> site.cycleFor(signal) >= 0
                        && (kind.needs().isEmpty() || kind.needs().contains(site.channel())));
    }

    /** Returns the bytes of the PDU; 0 if no signal fits. */
    private int cut(SignalQueue signals, int mostBytes) {
        PduDraft pdu = new PduDraft(instance, mostBytes, network.allVariants());
        signals.fill(pdu, signal -> true);
        if (pdu.bytes() > 0) {
            groups.add(pdu.group(signal -> signal));
        }
        return pdu.bytes();
    }
}
