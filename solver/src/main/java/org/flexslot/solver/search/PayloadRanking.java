package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.TabuSearch;
import org.jspecify.annotations.Nullable;

/** Which payload to search next. Each has a lower bound, which can rule it out, and an estimate, which ranks it. */
final class PayloadRanking {
    /** Pairs of a payload and a transmission in one task. */
    private static final int WORK_PER_TASK = 2_000_000;

    /** A longer payload means fewer slots, and so fewer buffers; but a little longer seldom helps. */
    private static final double STEP_FOR_FEWER_SLOTS = 1.25;

    record Bound(int payloadBits, int slots) {}

    record BoundPayloads(List<Integer> payloadBits) implements Task<List<Bound>> {
        @Override
        public String kind() {
            return "bound-payloads";
        }

        @Override
        public List<Bound> run(Workspace workspace) {
            List<LowerBound> bounds = SenderBounds.byPayload(workspace.instance(), payloadBits);
            return IntStream.range(0, bounds.size())
                    .mapToObj(p -> new Bound(payloadBits.get(p), bounds.get(p).slots()))
                    .toList();
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Bound> bounds) {
            return bounds.stream().map(Bound::payloadBits).toList().equals(payloadBits)
                    ? Stream.empty()
                    : Stream.of("it bounds other payloads than it was given");
        }
    }

    /** Yields the bits per 64 cycles that a good wiring sends through the gateway, in the busiest variant. */
    record EstimateForwarding() implements Task<Long> {
        @Override
        public String kind() {
            return "estimate-gateway";
        }

        @Override
        public Long run(Workspace workspace) {
            Network whole = workspace.instance().network();
            Network car = whole.withTransmissions(whole.inBusiestVariant(whole.transmissions()))
                    .withoutVariants();
            Instance instance = workspace.instance().with(Problem.of(car));
            Assignment wiring = new TabuSearch(instance, new LoadModel(instance), SenderBounds.demand(instance), 1)
                    .search(List.of(), QuickSchedule.FIRST_WIRING_WORK)
                    .get(0)
                    .assignment();
            return car.transmissions().stream()
                    .filter(sent -> !car.forwardedIn(sent, wiring).isEmpty())
                    .mapToLong(Transmission::volume)
                    .sum();
        }

        @Override
        public Stream<String> faults(ResultCheck check, Long volume) {
            return volume < 0 ? Stream.of("it forwards less than nothing") : Stream.empty();
        }
    }

    private final Designs designs;
    private final Deque<Task<?>> ready = new ArrayDeque<>();

    /** By payload, of those that have not been searched. */
    private final SortedMap<Integer, Integer> bounds = new TreeMap<>();

    private final Set<Integer> entered = new HashSet<>();
    private int openTasks;
    private long forwarded;

    PayloadRanking(Designs designs) {
        this.designs = designs;
        List<Integer> payloads = designs.payloads();
        if (payloads.size() > 1) {
            ready.add(new EstimateForwarding());
            int perTask = Math.max(
                    1,
                    WORK_PER_TASK
                            / (1 + designs.problem().network().transmissions().size()));
            for (int from = 0; from < payloads.size(); from += perTask) {
                ready.add(new BoundPayloads(
                        List.copyOf(payloads.subList(from, Math.min(payloads.size(), from + perTask)))));
            }
        }
        openTasks = ready.size();
    }

    @Nullable
    Task<?> offer() {
        return ready.poll();
    }

    void merge(Object result) {
        openTasks--;
        if (result instanceof Long volume) {
            forwarded = volume;
        } else {
            ((List<?>) result)
                    .stream().map(Bound.class::cast).forEach(bound -> bounds.put(bound.payloadBits(), bound.slots()));
        }
    }

    boolean isReady() {
        return openTasks == 0;
    }

    void noteEntered(int payloadBits) {
        entered.add(payloadBits);
    }

    /** The least that a payload's static segment can be; nothing is known before the ranking is in. */
    BusTiming bound(int payloadBits) {
        return timing(payloadBits, bounds.getOrDefault(payloadBits, 0));
    }

    /** Those that have not been searched and that their bound does not rule out, the most promising first. */
    List<Integer> promising(Predicate<BusTiming> couldWin) {
        return bounds.keySet().stream()
                .filter(bits -> !entered.contains(bits) && couldWin.test(bound(bits)))
                .map(this::estimate)
                .sorted(Comparator.comparing((BusTiming timing) -> !timing.fits())
                        .thenComparingLong(BusTiming::staticSegmentMicros))
                .map(timing -> timing.bus().payloadBits())
                .toList();
    }

    /** The middle one of these between two payloads. */
    static Optional<Integer> halfway(int tooShort, int enough, List<Integer> promising) {
        List<Integer> between = promising.stream()
                .filter(bits -> bits > tooShort && bits < enough)
                .sorted()
                .toList();
        return between.stream().skip(between.size() / 2).findFirst();
    }

    /** The first of these that is long enough to need fewer slots than one that was too short. */
    static Optional<Integer> beyond(int tooShort, List<Integer> promising) {
        return promising.stream()
                .filter(bits -> bits >= Math.min(Limits.PAYLOAD_BITS, STEP_FOR_FEWER_SLOTS * tooShort))
                .findFirst();
    }

    /** The first of these with so few slots that a node could have a buffer for each. */
    Optional<Integer> safest(List<Integer> promising) {
        Bus bus = designs.problem().network().bus();
        int buffers = bus.profile().buffers().of("");
        return promising.stream()
                .filter(bits -> bus.channels().size() * estimatedSlots(bits) <= buffers)
                .findFirst();
    }

    private BusTiming estimate(int payloadBits) {
        return timing(payloadBits, estimatedSlots(payloadBits));
    }

    private int estimatedSlots(int payloadBits) {
        Bus bus = designs.problem().network().bus().withPayloadBits(payloadBits);
        return bounds.getOrDefault(payloadBits, 0)
                + Arithmetic.ceilDiv(forwarded, (long) bus.channels().size() * Limits.CYCLES * bus.usableBits());
    }

    private BusTiming timing(int payloadBits, int slots) {
        return new BusTiming(designs.problem().network().bus().withPayloadBits(payloadBits), slots);
    }
}
