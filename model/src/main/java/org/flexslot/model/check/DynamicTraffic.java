package org.flexslot.model.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.DynamicLoad;
import org.flexslot.model.dynamic.EventTiming;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.dynamic.ResponseTimes;
import org.jspecify.annotations.Nullable;

/** The dynamic frames of one variant of a bus, and how late each of their PDUs can arrive. */
final class DynamicTraffic {
    /**
     * A PDU from one sender on one channel.
     *
     * @param response from the request at its first sender, with the ECUs' delay
     */
    record Delivery(Pdu pdu, String sender, Channel channel, boolean isImage, EventTiming timing, double response) {
        /** What has no signals has no deadline. */
        boolean isJudged() {
            return !pdu.signals().isEmpty();
        }

        boolean isLate() {
            return isJudged() && response > timing.limit();
        }
    }

    private record Leg(String pdu, String sender, Channel channel) {}

    private final Match match;
    private final Minislots minislots;
    private final List<Frame> frames;
    private final Map<Leg, Integer> numbers = new LinkedHashMap<>();
    private final List<Pdu> pdus = new ArrayList<>();
    private @Nullable List<Delivery> deliveries;

    DynamicTraffic(Match match, Match.Variant variant, Minislots minislots) {
        this.match = match;
        this.minislots = minislots;
        frames = match.framesIn(variant).stream()
                .filter(frame -> !timings(frame).isEmpty())
                .toList();
        for (Frame frame : frames) {
            for (Frame.PduInstance held : frame.pdus()) {
                if (numbers.putIfAbsent(leg(frame, held), numbers.size()) == null) {
                    pdus.add(held.pdu());
                }
            }
        }
    }

    private static Leg leg(Frame frame, Frame.PduInstance held) {
        return new Leg(held.pdu().name(), frame.sender(), frame.channel());
    }

    List<Frame> frames() {
        return frames;
    }

    List<FrameTiming> timings(Frame frame) {
        return frame.timings().stream()
                .filter(timing -> timing.slot() > minislots.staticSlots())
                .toList();
    }

    int cycleCount() {
        return FrameTiming.cycleCount(frames.stream().flatMap(frame -> frame.timings().stream()))
                .orElse(Limits.CYCLES);
    }

    /** A frame of unknown length may be of the longest. */
    static int bytes(Frame frame) {
        return frame.bytes() > 0 ? frame.bytes() : Limits.PAYLOAD_BITS / 8;
    }

    /** As its controller states it, or else the latest that its longest frame allows. */
    int latestTx(String sender) {
        return match.parameter(sender, ProtocolParameters.LATEST_TX)
                .orElseGet(() -> frames.stream()
                        .filter(frame -> frame.sender().equals(sender))
                        .mapToInt(frame -> minislots.latestStart(bytes(frame)))
                        .min()
                        .orElse(0));
    }

    private List<ResponseTimes.Hop> hops(List<EventTiming> timings) {
        List<Leg> legs = List.copyOf(numbers.keySet());
        List<ResponseTimes.Hop> hops = new ArrayList<>();
        for (int h = 0; h < legs.size(); h++) {
            // Nothing limits the rate of what has neither signals nor a timing, such as a transport protocol.
            boolean isUnknown =
                    pdus.get(h).signals().isEmpty() && pdus.get(h).timing().equals(Timing.NONE);
            hops.add(new ResponseTimes.Hop(isUnknown ? 0 : timings.get(h).gap(), feeder(legs.get(h), pdus.get(h))));
        }
        return hops;
    }

    /** These frames as a search for further ones must take them. */
    DynamicLoad load() {
        List<String> senders = new ArrayList<>();
        frames.forEach(frame ->
                timings(frame).stream().map(FrameTiming::slot).distinct().forEach(id -> senders.add(frame.sender())));
        return new DynamicLoad(
                minislots,
                hops(deliveries().stream().map(Delivery::timing).toList()),
                deliveries().stream()
                        .map(sent -> sent.isJudged() && !sent.isLate()
                                ? sent.timing().limit()
                                : DynamicLoad.NO_LIMIT)
                        .toList(),
                // A repetition that is no power of two meets every other cycle set, sooner or later.
                slots(at -> Integer.bitCount(at.repetition()) == 1 ? at.cycles(Limits.CYCLES) : Cycles.ALL),
                senders,
                match.bus.nodes().stream()
                        .map(node -> new DynamicLoad.LatestTx(node.name(), latestTx(node.name())))
                        .filter(latest -> latest.minislot() > 0)
                        .toList());
    }

    synchronized List<Delivery> deliveries() {
        if (deliveries == null) {
            deliveries = analyse();
        }
        return deliveries;
    }

    private List<Delivery> analyse() {
        List<Leg> legs = List.copyOf(numbers.keySet());
        List<EventTiming> timings = pdus.stream().map(this::asked).toList();
        List<ResponseTimes.Hop> hops = hops(timings);
        ResponseTimes.Clock clock = new ResponseTimes.Clock(
                match.settings.cycleMicros(),
                cycleCount(),
                minislots.micros(),
                match.settings.profile().gatewayDelayMicros());
        double[] responses = ResponseTimes.of(clock, hops, slots(at -> at.cycles(clock.cycleCount())));
        return IntStream.range(0, legs.size())
                .mapToObj(h -> new Delivery(
                        pdus.get(h),
                        legs.get(h).sender(),
                        legs.get(h).channel(),
                        hops.get(h).feeder() >= 0,
                        timings.get(h),
                        responses[h] + match.settings.profile().ecuDelayMicros()))
                .toList();
    }

    private int feeder(Leg leg, Pdu pdu) {
        String origin = pdu.signals().isEmpty()
                ? pdu.sender()
                : match.bus.signal(pdu.signals().get(0).signal()).sender();
        return leg.sender().equals(origin)
                ? -1
                : numbers.getOrDefault(new Leg(leg.pdu(), origin, leg.channel().other()), -1);
    }

    /** What the input says of the PDU's signals and their message, and where it does not know them, what the bus says. */
    private EventTiming asked(Pdu pdu) {
        int[] wanted = pdu.signals().stream()
                .mapToInt(at -> match.wantedSignal(at.signal()))
                .filter(signal -> signal >= 0)
                .toArray();
        Timing ofPdu = wanted.length == 0
                ? pdu.timing()
                : match.wantedMessage(wanted[0]).map(Pdu::timing).orElse(Timing.NONE);
        return EventTiming.of(
                ofPdu,
                Arrays.stream(wanted)
                        .mapToObj(signal -> match.wanted.signal(signal).timing())
                        .toList(),
                match.settings.profile());
    }

    private List<ResponseTimes.Slot> slots(ToLongFunction<FrameTiming> cyclesOf) {
        Map<String, Integer> latest = new HashMap<>();
        List<ResponseTimes.Slot> slots = new ArrayList<>();
        for (Frame frame : frames) {
            Map<Integer, Long> cyclesById = new TreeMap<>();
            timings(frame)
                    .forEach(timing -> cyclesById.merge(timing.slot(), cyclesOf.applyAsLong(timing), (a, b) -> a | b));
            cyclesById.forEach((id, cycles) -> slots.add(new ResponseTimes.Slot(
                    frame.channel(),
                    id - minislots.staticSlots(),
                    cycles,
                    minislots.ofFrame(bytes(frame)),
                    latest.computeIfAbsent(frame.sender(), this::latestTx),
                    frame.pdus().stream()
                            .map(held -> requireNonNull(numbers.get(leg(frame, held))))
                            .toList())));
        }
        return slots;
    }
}
