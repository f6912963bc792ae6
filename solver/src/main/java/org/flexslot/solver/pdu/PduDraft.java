package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Strip;
import org.jspecify.annotations.Nullable;

/** A PDU that a build cuts from loose signals. It grows until its {@link #transmission} is asked for. */
public final class PduDraft {
    /** A PDU in two. The tail starts where the head ends, and neither reaches past the whole. */
    record Halves(PduDraft head, PduDraft tail) {}

    private final Instance instance;
    private final VariantSet widest;
    private final int widestSpread;
    private final Strip strip;
    private final List<Item> signals = new ArrayList<>();
    private int[] offsets = new int[16];
    private int limit;
    private int height;
    private int mostFree;

    private VariantSet variants = VariantSet.NONE;
    private @Nullable Transmission transmission;

    /** Takes the variants that its signals may have. */
    PduDraft(Instance instance, int mostBytes, VariantSet widest) {
        this.widest = widest;
        widestSpread = widest.size();
        this.instance = instance;
        limit = 8 * mostBytes;
        mostFree = limit;
        strip = new Strip(limit, instance.network().variants().size());
    }

    boolean tryAdd(Item signal) {
        int offset = signal.bits() <= mostFree ? strip.find(signal) : -1;
        boolean fits = offset >= 0
                && offset + signal.bits() <= limit
                && widest.containsAll(signal.source().variants());
        if (fits) {
            add(signal, offset);
        }
        return fits;
    }

    private void add(Item signal, int offset) {
        if (signals.size() == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * offsets.length);
        }
        offsets[signals.size()] = offset;
        signals.add(signal);
        strip.take(signal, offset);
        height = Math.max(height, offset + signal.bits());
        variants = variants.union(signal.source().variants());

        mostFree -= signal.spread() == widestSpread ? signal.bits() : 0;
    }

    /** No longer signal fits. */
    int mostFree() {
        return mostFree;
    }

    /** From now on it takes only what fits the bytes that it has. */
    void stopGrowing() {
        mostFree -= limit - 8 * bytes();
        limit = 8 * bytes();
    }

    int bytes() {
        return (height + 7) / 8;
    }

    VariantSet variants() {
        return variants;
    }

    public List<Item> signals() {
        return signals;
    }

    /** Still without a name. */
    public Transmission transmission() {
        if (transmission == null) {
            List<Transmission> sources = new ArrayList<>(signals.size());
            signals.forEach(signal -> sources.add(signal.source()));
            transmission = Grouping.carrier("", bytes(), sources);
        }
        return transmission;
    }

    /** With the longest head of at most so many bytes that is found. */
    Optional<Halves> split(int mostBytes) {
        for (int headBytes = Math.min(mostBytes, bytes() - 1); headBytes > 0; headBytes--) {
            int at = headBytes;
            Optional<Halves> halves = splitAsItLies(at).or(() -> at == mostBytes ? layOutAnew(at) : Optional.empty());
            if (halves.isPresent()) {
                return halves;
            }
        }
        return Optional.empty();
    }

    private Optional<Halves> splitAsItLies(int headBytes) {
        int cut = 8 * headBytes;
        for (int s = 0; s < signals.size(); s++) {
            if (offsets[s] < cut && offsets[s] + signals.get(s).bits() > cut) {
                return Optional.empty();
            }
        }
        Halves halves = emptyHalves(headBytes);
        for (int s = 0; s < signals.size(); s++) {
            (offsets[s] < cut ? halves.head() : halves.tail())
                    .add(signals.get(s), offsets[s] < cut ? offsets[s] : offsets[s] - cut);
        }
        return Optional.of(halves).filter(both -> both.head().bytes() > 0);
    }

    private Optional<Halves> layOutAnew(int headBytes) {
        Halves halves = emptyHalves(headBytes);
        boolean isWhole = signals.stream()
                .sorted(Comparator.comparingInt(signal -> -signal.bits()))
                .allMatch(
                        signal -> halves.head().tryAdd(signal) || halves.tail().tryAdd(signal));
        return Optional.of(halves)
                .filter(both ->
                        isWhole && both.head().bytes() > 0 && both.tail().bytes() > 0);
    }

    private Halves emptyHalves(int headBytes) {
        return new Halves(
                new PduDraft(instance, headBytes, widest), new PduDraft(instance, bytes() - headBytes, widest));
    }

    /** With its fastest signal first, and then by their order in the input. Takes the index that each signal has in the result. */
    public Grouping.Group group(IntUnaryOperator stated) {
        Network network = instance.network();
        List<Integer> order = IntStream.range(0, signals.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(s -> signals.get(s).period())
                        .thenComparingInt(s -> signals.get(s).transmission()))
                .toList();
        return new Grouping.Group(
                bytes(),
                order.stream()
                        .map(s -> stated.applyAsInt(signals.get(s).transmission()))
                        .toList(),
                order.stream()
                        .map(s -> BitPositions.toPosition(
                                network.bus().bigEndian(),
                                Grouping.isBigEndian(network, signals.get(s).transmission()),
                                offsets[s],
                                signals.get(s).source().bits()))
                        .toList());
    }
}
