package org.flexslot.formats.source;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Timing;

/**
 * Infers sender, period and fault tolerance from the frames of a FlexRay bus. FIBEX and ARXML state a schedule, and not
 * what the signals need, so both readers ask here.
 */
public final class BusTraffic {
    /** The timings of one frame on one channel. */
    public record Triggering(String frame, List<FrameTiming> timings) {}

    private record Route(String sender, Channel channel) {}

    private record Place(int slot, int position) {}

    private static final int MOST_PAYLOAD_WORDS = 127;
    private static final int USUAL_PAYLOAD_WORDS = 8;

    private final Cluster cluster;
    private final int staticSlots;
    private final OptionalInt statedCycleCount;
    private final int cycleCount;
    private final Set<String> lateBaseCycles = new LinkedHashSet<>();
    private final List<String> irregular = new ArrayList<>();
    private final List<String> slowerOnOneChannel = new ArrayList<>();

    /** Takes the cluster's parameters, which say how long a slot is and where the static segment ends. */
    public BusTraffic(int cycleMicros, Map<String, String> parameters, Collection<Triggering> triggerings) {
        Cluster unsized = Cluster.of("", Bus.of(cycleMicros, 0), "", parameters);
        double words = unsized.number(ProtocolParameters.PAYLOAD).orElse(USUAL_PAYLOAD_WORDS);
        cluster = unsized.withPayloadBits(16 * (int) Math.max(0, Math.min(MOST_PAYLOAD_WORDS, words)));
        staticSlots = cluster.staticSlots();
        statedCycleCount = FrameTiming.cycleCount(triggerings.stream()
                .flatMap(triggering -> triggering.timings().stream())
                .filter(timing -> timing.slot() <= staticSlots));
        cycleCount = statedCycleCount.orElse(Limits.CYCLES);
        for (Triggering triggering : triggerings) {
            if (triggering.timings().stream().anyMatch(timing -> timing.baseCycle() >= timing.repetition())) {
                lateBaseCycles.add(triggering.frame());
            }
        }
    }

    public boolean isInStaticSegment(Sends sends) {
        return sends.all().stream().anyMatch(this::isStatic);
    }

    /**
     * The ECUs that send it as their own. The gateway is one only if nobody else sends it, and those of the static
     * segment leave out those of the dynamic one.
     */
    public List<String> origins(Sends sends, String gateway) {
        if (!sends.hasSeveralSenders()) {
            return List.copyOf(sends.senders());
        }
        List<String> others =
                sends.senders().stream().filter(ecu -> !ecu.equals(gateway)).toList();
        List<String> inStaticSegment =
                others.stream().filter(ecu -> sendsInStaticSegment(sends, ecu)).toList();
        return inStaticSegment.isEmpty() ? others : inStaticSegment;
    }

    /** A frame that names no sender counts as this ECU's. */
    public boolean sendsInStaticSegment(Sends sends, String ecu) {
        return sends.all().stream()
                .anyMatch(send -> isStatic(send)
                        && (send.sender().equals(ecu) || send.sender().isEmpty()));
    }

    /**
     * Receivers rely on what the bus does, so that is the period, unless the PDU asks for a shorter one. Of two channels
     * the slower counts, since a period holds on both. Whatever its sender has in no static frame is an event.
     */
    public Timing timing(Sends sends, String sender, Timing asked) {
        if (!sendsInStaticSegment(sends, sender)) {
            return new Timing(asked.period(), 0, Timing.NO_DEADLINE, asked.leastGap(), Timing.SendType.EVENT);
        }
        long period = cyclesBySlot(sends, sender).values().stream()
                .mapToLong(slots -> cluster.periodOf(slots, cycleCount))
                .max()
                .orElseThrow();
        boolean asksForMore = asked.period() >= cluster.cycleMicros() && asked.period() < period;
        // A period says that it is cyclic, so only events on top of it need a send type.
        Timing.SendType type =
                asked.sendType() == Timing.SendType.CYCLIC_AND_EVENT ? asked.sendType() : Timing.SendType.UNSTATED;
        return new Timing(asksForMore ? asked.period() : period, 0, Timing.NO_DEADLINE, asked.leastGap(), type);
    }

    /** Whether one ECU sends it on both channels, in the same slots, bits and cycles. */
    public boolean isFaultTolerant(Sends sends) {
        Map<Place, Long> onA = cyclesByPlace(sends, Channel.A);
        return !sends.hasSeveralSenders() && !onA.isEmpty() && onA.equals(cyclesByPlace(sends, Channel.B));
    }

    /** Keeps the name for {@link #report} if one period does not describe what the sender does. */
    public void checkRhythm(String name, Sends sends, String sender) {
        Map<Route, Map<Integer, Long>> routes = cyclesBySlot(sends, sender);
        long slowest = 0;
        long fastestOwn = Long.MAX_VALUE;
        boolean isEven = true;
        for (Map.Entry<Route, Map<Integer, Long>> route : routes.entrySet()) {
            Map<Integer, Long> slots = route.getValue();
            long period = cluster.periodOf(slots, cycleCount);
            slowest = Math.max(slowest, period);
            if (route.getKey().sender().equals(sender)) {
                long cycles = slots.values().iterator().next();
                fastestOwn = Math.min(fastestOwn, period);
                isEven &= slots.size() == 1
                        && Cycles.longestGap(cycles, cycleCount) * Long.bitCount(cycles) == cycleCount;
            }
        }
        if (!isEven) {
            irregular.add(name);
        }
        if (fastestOwn < slowest) {
            slowerOnOneChannel.add(name);
        }
    }

    /** Takes the word for what {@link #checkRhythm} was given, such as "signal(s)". */
    public void report(Findings findings, Object where, String things) {
        if (statedCycleCount.isEmpty()) {
            findings.notice(
                    where + ": no number of cycles up to 64 is a multiple of all its repetitions, so overlaps and"
                            + " periods cannot be checked exactly. The cycle counter is taken to wrap at 64.");
        }
        findings.notice(
                where, lateBaseCycles, "frame(s) have a base cycle beyond their repetition, which counts modulo that");
        findings.notice(
                where,
                irregular,
                things + " are sent at several places of a channel or in uneven cycles, and get the longest time"
                        + " between two as their period");
        findings.notice(
                where,
                slowerOnOneChannel,
                things + " are sent less often on one channel than on the other, and the slower one counts for their"
                        + " period");
    }

    private boolean isStatic(Sends.Send send) {
        return send.timing().slot() <= staticSlots;
    }

    /** A frame that names no sender counts as that of {@code origin}. */
    private Map<Route, Map<Integer, Long>> cyclesBySlot(Sends sends, String origin) {
        Map<Route, Map<Integer, Long>> routes = new HashMap<>(4);
        for (Sends.Send send : sends.all()) {
            if (isStatic(send)) {
                Route route = new Route(send.sender().isEmpty() ? origin : send.sender(), send.channel());
                routes.computeIfAbsent(route, key -> new HashMap<>(2))
                        .merge(send.timing().slot(), send.timing().cycles(cycleCount), (a, b) -> a | b);
            }
        }
        return routes;
    }

    private Map<Place, Long> cyclesByPlace(Sends sends, Channel channel) {
        Map<Place, Long> places = new HashMap<>(2);
        for (Sends.Send send : sends.all()) {
            if (isStatic(send) && send.channel() == channel) {
                places.merge(
                        new Place(send.timing().slot(), send.position()),
                        send.timing().cycles(cycleCount),
                        (a, b) -> a | b);
            }
        }
        return places;
    }
}
