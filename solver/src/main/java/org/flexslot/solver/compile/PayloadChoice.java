package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.BusTiming;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.QuickSchedule;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.slots.LoadModel;

/** {@code payload auto}: ranks all payloads by an estimate, schedules the best few, and takes the shortest segment. */
final class PayloadChoice {
    /** The schedule without variants is only quoted, so it may be rough. */
    private static final int COMPARISON_EFFORT = 50;

    /** Payloads that are scheduled, since the estimate is often off by a slot. */
    private static final int PAYLOAD_TRIALS = 6;

    /** The first of these that compiles serves for the estimates. A long one may fit no gateway time, a short one no PDU. */
    private static final int[] SAMPLE_BYTES = {32, 254, 128, 66, 16, 8};

    private record Trial(int bits, boolean works, long micros) {}

    private static final Comparator<Trial> BEST_FIRST = Comparator.comparing((Trial trial) -> !trial.works())
            .thenComparingLong(Trial::micros)
            .thenComparingInt(Trial::bits);

    private final IntFunction<Compiled> compiler;

    private PayloadChoice(IntFunction<Compiled> compiler) {
        this.compiler = compiler;
    }

    /** Returns bits. If no payload compiles, it is the longest, whose errors then say why. */
    static int best(IntFunction<Compiled> compiler) {
        PayloadChoice choice = new PayloadChoice(compiler);
        return Arrays.stream(SAMPLE_BYTES)
                .mapToObj(bytes -> choice.compile(8 * bytes))
                .flatMap(Optional::stream)
                .findFirst()
                .map(choice::best)
                .orElse(Limits.PAYLOAD_BITS);
    }

    private Optional<Compiled> compile(int bits) {
        try {
            return Optional.of(compiler.apply(bits));
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    private int best(Compiled sample) {
        Network network = sample.ungrouped();
        long forwarded = Score.of(sample.network().withEvents(List.of()), schedule(sample.network()))
                        .gatewayVolume()
                / network.variants().size();
        List<Trial> ranked = IntStream.iterate(
                        sample.leastPayloadBits(), bits -> bits <= Limits.PAYLOAD_BITS, bits -> bits + 16)
                .parallel()
                .mapToObj(bits -> estimate(network.withBus(network.bus().withPayloadBits(bits)), forwarded))
                .sorted(BEST_FIRST)
                .toList();
        List<Trial> trials = new ArrayList<>(ranked.subList(0, Math.min(PAYLOAD_TRIALS, ranked.size())).parallelStream()
                .flatMap(guess -> trial(guess.bits()).stream())
                .toList());
        // A longer payload means fewer slots, and so fewer buffers.
        for (int bits = ranked.get(0).bits();
                bits < Limits.PAYLOAD_BITS && trials.stream().noneMatch(Trial::works); ) {
            bits = Math.min(Limits.PAYLOAD_BITS, (bits * 3 / 2 + 15) / 16 * 16);
            trial(bits).ifPresent(trials::add);
        }
        return trials.stream()
                .min(BEST_FIRST)
                .map(Trial::bits)
                .orElse(network.bus().payloadBits());
    }

    private static Trial estimate(Network network, long forwarded) {
        Instance instance = Instance.of(network);
        int[] demand = SenderBounds.demand(instance);
        int channels = network.bus().channels().size();
        int gateway = Arithmetic.ceilDiv(
                forwarded, (long) channels * Limits.CYCLES * network.bus().usableBits());
        BusTiming timing = new BusTiming(
                network.bus(), SenderBounds.overall(instance, demand).slots() + gateway);
        return new Trial(network.bus().payloadBits(), timing.fits(), timing.staticSegmentMicros());
    }

    private Optional<Trial> trial(int bits) {
        return compile(bits).map(Compiled::network).map(network -> {
            Score score = Score.of(network, schedule(network));
            BusTiming timing = new BusTiming(network.bus(), score.slots());
            return new Trial(bits, timing.fits() && score.excess() == 0, timing.staticSegmentMicros());
        });
    }

    private static Schedule schedule(Network network) {
        Instance instance = Instance.of(network);
        return QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), COMPARISON_EFFORT, 1);
    }
}
