package org.flexslot.solver.compile;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.Segment;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** What a network asks of the payload. A short one may hold no PDU, and a long one leave no room for the gateway's time or the slots. */
public final class PayloadRules {
    /** Stands in for an open payload, where a figure needs one. */
    private static final int USUAL_BITS = 256;

    private PayloadRules() {}

    /** In bits, and rising. */
    public static List<Integer> suitable(Network network) {
        int least = leastBits(network);
        long volume = busiestVolume(network);
        // Whether the gateway has time depends on the cadence alone.
        Map<Cadence, Transmission> crossing = new HashMap<>();
        network.transmissions().stream()
                .filter(network::mayCross)
                .forEach(sent -> crossing.putIfAbsent(sent.cadence(), sent));
        return IntStream.iterate(least, bits -> bits <= Limits.PAYLOAD_BITS, bits -> bits + 16)
                .mapToObj(network.bus()::withPayloadBits)
                .filter(bus -> hasRoom(bus)
                        && slotsFilled(volume, bus) <= Limits.HOPELESS_SLOTS
                        && crossing.values().stream().allMatch(sent -> leavesGatewayTime(bus, sent)))
                .map(Bus::payloadBits)
                .toList();
    }

    static int usual(List<Integer> payloads) {
        return Collections.min(payloads, Comparator.comparingInt(bits -> Math.abs(bits - USUAL_BITS)));
    }

    /** The shortest payload of whole words that holds each signal and PDU. */
    static int leastBits(Network network) {
        int longest = network.transmissions().stream()
                .mapToInt(Transmission::paddedBits)
                .max()
                .orElse(1);
        return (longest + network.bus().payloadBits() - network.bus().usableBits() + 15) / 16 * 16;
    }

    /** Whether the cycle holds the slots that the profile fixes or reserves. */
    static boolean hasRoom(Bus bus) {
        Segment segment = bus.profile().segment();
        return Math.max(segment.slots(), segment.lastReserved()) <= new BusTiming(bus, 0).cycleCapacity();
    }

    /** Takes a PDU, or a signal that will be in one. */
    static boolean leavesGatewayTime(Bus bus, Transmission sent) {
        return !bus.profile().hasPdus()
                || new ImageOrder(bus).leavesTime(Transmission.carrying("", 1, List.of(sent), sent.cadence()));
    }

    /** In bits per 64 cycles. */
    static long busiestVolume(Network network) {
        return network.inBusiestVariant(network.transmissions()).stream()
                .mapToLong(Transmission::volume)
                .sum();
    }

    static long slotsFilled(long volume, Bus bus) {
        return volume / Limits.CYCLES / bus.payloadBits();
    }
}
