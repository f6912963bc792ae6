package org.flexslot.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;

/**
 * Plays the frames of an export, slot by slot and minislot by minislot, and times the values of a table. It knows nothing
 * of the analysis. Times are microseconds.
 */
final class BusSimulation {
    /** Long enough for the longest period to meet the bus's round in several phases. */
    private static final int CYCLES = 2000;

    private static final double MOMENT = 1e-3;

    /**
     * A frame on the wire.
     *
     * @param sampled when its first sender took the values in it
     * @param turn how many that sender has sent before
     */
    private record Arrival(Channel channel, double sampled, int turn, double end) {}

    /** A dynamic frame's buffer: when requests reach it, and when each was raised. */
    private record Buffer(Frame frame, Deque<double[]> requests) {}

    private final RandomTable table;
    private final Database bus;
    private final double cycle;
    private final double slot;
    private final Map<String, Double> eventResponses = new HashMap<>();

    BusSimulation(RandomTable table, Database bus, SplittableRandom random) {
        this.table = table;
        this.bus = bus;
        cycle = bus.cluster().cycleMicros();
        slot = parameter("STATIC-SLOT") * parameter("MACROTICK");
        playEvents(random);
    }

    private double parameter(String name) {
        return Double.parseDouble(bus.cluster().parameters().get(name));
    }

    /** The longest time that a row's values took to a receiver; negative if this export has no such pair. */
    double worst(RandomTable.Row row, String receiver) {
        Optional<Wiring> wiring = bus.nodes().stream()
                .filter(node -> node.name().equals(receiver))
                .findAny()
                .flatMap(Node::wiring);
        List<Frame> frames =
                bus.frames().stream().filter(frame -> holds(frame, row.name)).toList();
        if (wiring.isEmpty() || frames.isEmpty()) {
            return -1;
        } else if (isDynamic(frames.get(0))) {
            return table.ecuDelay
                    + frames.stream()
                            .filter(frame -> wiring.get().reaches(frame.channel()))
                            .mapToDouble(frame -> eventResponses.get(key(frame)))
                            .min()
                            .orElseThrow();
        }
        List<Arrival> arrivals = arrivals(row, frames).stream()
                .filter(each -> wiring.get().reaches(each.channel()))
                .toList();
        List<Integer> pages = !table.hasPdus || row.pages.isEmpty()
                ? List.of(-1)
                : table.rows.stream()
                        .filter(other -> other.selector.equals(row.selector))
                        .flatMap(other -> other.pages.stream())
                        .distinct()
                        .sorted()
                        .toList();
        double worst = 0;
        for (int phase = 0; phase < pages.size(); phase++) {
            TreeMap<Double, Double> endBySample = new TreeMap<>();
            for (Arrival arrival : arrivals) {
                if (pages.size() == 1 || row.pages.contains(pages.get((arrival.turn() + phase) % pages.size()))) {
                    endBySample.merge(arrival.sampled(), arrival.end(), Math::min);
                }
            }
            double[] written = row.isEvent()
                    ? endBySample.headMap(CYCLES * cycle / 2).keySet().stream()
                            .mapToDouble(sampled -> sampled + MOMENT)
                            .toArray()
                    : DoubleStream.iterate(row.release, at -> at < CYCLES * cycle / 2, at -> at + row.period)
                            .toArray();
            for (double at : written) {
                worst = Math.max(
                        worst, endBySample.ceilingEntry(at - MOMENT / 10).getValue() - at);
            }
        }
        return worst + table.ecuDelay;
    }

    private boolean holds(Frame frame, String signal) {
        return frame.pdus().stream()
                .flatMap(held -> held.pdu().signals().stream())
                .anyMatch(at -> bus.signal(at.signal()).name().equals(signal));
    }

    private boolean isDynamic(Frame frame) {
        return frame.timings().get(0).slot() > parameter("NUMBER-OF-STATIC-SLOTS");
    }

    /** The gateway sends the newest original that it has had time to copy. */
    private List<Arrival> arrivals(RandomTable.Row row, List<Frame> frames) {
        List<Arrival> all = new ArrayList<>();
        TreeMap<Double, Arrival> atGateway = new TreeMap<>();
        for (Channel channel : Channel.BOTH) {
            double[] starts = starts(frames.stream()
                    .filter(frame ->
                            frame.channel() == channel && frame.sender().equals(row.sender)));
            for (int turn = 0; turn < starts.length; turn++) {
                all.add(new Arrival(channel, starts[turn], turn, starts[turn] + slot));
                atGateway.put(starts[turn] + slot + table.gatewayDelay, all.get(all.size() - 1));
            }
        }
        for (Channel channel : Channel.BOTH) {
            for (double start : starts(frames.stream()
                    .filter(frame ->
                            frame.channel() == channel && !frame.sender().equals(row.sender)))) {
                Optional.ofNullable(atGateway.floorEntry(start + MOMENT / 10))
                        .ifPresent(copy -> all.add(new Arrival(
                                channel,
                                copy.getValue().sampled(),
                                copy.getValue().turn(),
                                start + slot)));
            }
        }
        return all;
    }

    private double[] starts(Stream<Frame> frames) {
        return frames.flatMap(frame -> frame.timings().stream())
                .flatMapToDouble(at -> IntStream.iterate(at.baseCycle(), n -> n < CYCLES, n -> n + at.repetition())
                        .mapToDouble(n -> n * cycle + (at.slot() - 1) * slot))
                .sorted()
                .toArray();
    }

    private static String key(Frame frame) {
        return frame.channel() + frame.pdus().get(0).pdu().name();
    }

    /** Each PDU is requested about as often as its gap allows. */
    private void playEvents(SplittableRandom random) {
        Map<String, Buffer> buffers = new LinkedHashMap<>();
        bus.frames().stream()
                .filter(this::isDynamic)
                .forEach(frame -> buffers.put(key(frame), new Buffer(frame, new ArrayDeque<>())));
        for (Buffer buffer : buffers.values()) {
            List<RandomTable.Row> rows = table.rows.stream()
                    .filter(row -> holds(buffer.frame(), row.name))
                    .toList();
            long gap = rows.stream()
                    .mapToLong(row -> row.gap)
                    .filter(stated -> stated > 0)
                    .min()
                    .orElse(100_000);
            for (double at = random.nextDouble(gap);
                    at < (CYCLES - 200) * cycle && buffer.frame().sender().equals(rows.get(0).sender);
                    at += gap + random.nextDouble(300)) {
                buffer.requests().add(new double[] {at, at});
            }
        }
        for (int n = 0; n < CYCLES; n++) {
            for (Channel channel : Channel.BOTH) {
                playSegment(n, channel, buffers);
            }
        }
        buffers.forEach((key, buffer) ->
                eventResponses.merge(key, buffer.requests().isEmpty() ? 0 : Double.POSITIVE_INFINITY, Math::max));
    }

    private void playSegment(int number, Channel channel, Map<String, Buffer> buffers) {
        double minislot = parameter("MINISLOT") * parameter("MACROTICK");
        int staticSlots = (int) parameter("NUMBER-OF-STATIC-SLOTS");
        int added = 0;
        for (Buffer buffer : buffers.values().stream()
                .filter(each -> each.frame().channel() == channel)
                .sorted(Comparator.comparingInt(
                        each -> each.frame().timings().get(0).slot()))
                .toList()) {
            Frame frame = buffer.frame();
            FrameTiming at = frame.timings().get(0);
            int counter = at.slot() - staticSlots + added;
            double start = number * cycle + staticSlots * slot + (counter - 1) * minislot;
            int latestTx = Integer.parseInt(bus.nodes()
                    .get(bus.nodeIndices().get(frame.sender()))
                    .parameters()
                    .get("LATEST-TX"));
            if (number % at.repetition() == at.baseCycle()
                    && counter <= latestTx
                    && !buffer.requests().isEmpty()
                    && buffer.requests().peek()[0] <= start) {
                int length = 2 + (int) Math.ceil((93 + 10 * frame.bytes()) * 0.1 / minislot);
                double raised = buffer.requests().remove()[1];
                eventResponses.merge(key(frame), start + length * minislot - raised, Math::max);
                added += length - 1;
                Buffer image =
                        buffers.get(channel.other() + frame.pdus().get(0).pdu().name());
                if (image != null && image.frame().sender().equals("GW")) {
                    image.requests().add(new double[] {start + length * minislot + table.gatewayDelay, raised});
                }
            }
        }
    }
}
