package org.flexslot.solver.pdu;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.jspecify.annotations.Nullable;

/**
 * One try at fitting a {@link Load} into its slots. It goes through the periods, fastest first. PDUs take the tightest gap that
 * holds them, and loose signals then fill the gaps, each of which becomes a PDU. So a sender leaves hardly a byte unused.
 */
public final class PduCut {
    /** The index of a PDU that the schedule does not have yet. */
    public static final int NEW = -1;

    private static final Comparator<Load.Due> HARDEST_FIRST = Comparator.comparing(
            Load.Due::item,
            Comparator.comparingInt(Item::period)
                    .thenComparingInt(item -> -item.slotToFollow())
                    .thenComparingInt(item -> -item.bits())
                    .thenComparingInt(item -> -item.spread()));

    /**
     * A PDU that has its place.
     *
     * @param transmission its index so far, or {@link #NEW}
     * @param draft its signals, if those are new or have changed
     * @param first its place on the other channel, if it was cut off another PDU there
     * @param item its number in the bins; -1 if this channel turned out not to need it
     */
    public record Part(
            int transmission,
            @Nullable PduDraft draft,
            @Nullable Placement first,
            int item) {}

    private final Instance instance;
    private final Load load;
    private final OtherChannel other;
    private final CutStyle style;

    private final SplittableRandom random;
    private final Bins bins;
    private final List<Part> parts = new ArrayList<>();
    /** By slot of the other channel, and there by cycle, those that this try has given to the tails of PDUs. */
    private final Map<Integer, BitSet> newUpdateBits = new HashMap<>();

    private final Backlog backlog;
    private final PriorityQueue<Load.Due> waiting = new PriorityQueue<>(HARDEST_FIRST);

    private Openings openings;
    private long probes;
    private long onwardVolume;

    /** Takes bins that hold what the sender has placed already. */
    PduCut(Instance instance, Load load, OtherChannel other, Bins bins, CutStyle style, SplittableRandom random) {
        this.instance = instance;
        this.load = load;
        this.other = other;
        this.bins = bins;
        this.style = style;

        bins.limitDepth(style.depth());
        backlog = new Backlog(instance, load, style.chance(), random);
        this.random = random;
        openings = openings();
        run();
    }

    private Openings openings() {
        return new Openings(bins, instance.variantArray(variants()));
    }

    private VariantSet variants() {
        return instance.network().ecu(load.sender()).variants();
    }

    private void run() {
        instance.checkCancelled();
        waiting.addAll(load.pdus());
        for (int period = 1; period <= bins.longestPeriod(); period *= 2) {
            openings.slowTo(period);
            while (!waiting.isEmpty() && waiting.element().item().period() == period) {
                place(waiting.remove());
            }
            for (Backlog.Kind kind :
                    List.of(Backlog.Kind.ONWARD_IN_A_WINDOW, Backlog.Kind.ONWARD, Backlog.Kind.STAYING)) {
                cut(period, kind);
            }
        }
        if (backlog.spareVolume() > 0) {
            openings = openings();
            for (int period = 1; period <= bins.longestPeriod(); period *= 2) {
                openings.slowTo(period);
                cut(period, Backlog.Kind.SPARE);
            }
        }
    }

    private void place(Load.Due due) {
        Item item = due.item();
        Openings.Opening gap = openings.best(item, item.bits() / 8);
        if (gap == null) {
            gap = openings.unstarted(item);
            Openings.Opening widest = due.draft() == null ? null : openings.best(item.shortenedTo(8), item.bits() / 8);
            if (widest != null && isWorthCutting(widest, gap) && split(due, widest.bytes())) {
                return;
            }
        }
        parts.add(new Part(item.transmission(), due.draft(), due.first(), openings.place(item, gap)));
    }

    private boolean isWorthCutting(Openings.Opening gap, Openings.Opening unstarted) {
        return gap.bytes() >= style.leastGap() || unstarted.bin() >= style.bins();
    }

    /** Where the PDU is already, its parts keep its bytes between them. The tail needs an update bit there. */
    private boolean split(Load.Due due, int headBytes) {
        Placement first = requireNonNull(due.first());
        Optional<PduDraft.Halves> halves = requireNonNull(due.draft()).split(headBytes);
        probes += requireNonNull(due.draft()).signals().size();
        if (halves.isEmpty()) {
            return false;
        }
        PduDraft head = halves.get().head();
        PduDraft tail = halves.get().tail();
        boolean needsBit = instance.network().bus().profile().updateBits();
        int updateBit = needsBit ? takeUpdateBit(first, tail.transmission()) : Placement.NO_UPDATE_BIT;
        if (needsBit && updateBit < 0) {
            return false;
        }
        await(head, first);
        await(
                tail,
                first.movedTo(first.cycle(), first.offset() + 8 * head.bytes())
                        .withUpdateBit(updateBit)
                        .of(NEW));
        return true;
    }

    /** The last bit that is free in the frames of that place, or -1. */
    private int takeUpdateBit(Placement first, Transmission tail) {
        BitSet given = newUpdateBits.computeIfAbsent(first.slot(), slot -> new BitSet());
        BitSet taken = other.takenAt(first, tail);
        int payload = instance.network().bus().payloadBits();
        for (int cycle = first.cycle(); cycle < Limits.CYCLES; cycle += tail.period()) {
            taken.or(given.get(cycle * payload, (cycle + 1) * payload));
        }
        int bit = taken.previousClearBit(payload - 1);
        for (int cycle = first.cycle(); bit >= 0 && cycle < Limits.CYCLES; cycle += tail.period()) {
            given.set(cycle * payload + bit);
        }
        return bit;
    }

    private void await(PduDraft draft, Placement first) {
        other.need(first, draft.transmission())
                .ifPresentOrElse(
                        item -> waiting.add(new Load.Due(item, draft, first)),
                        () -> parts.add(new Part(first.transmission(), draft, first, -1)));
    }

    private void cut(int period, Backlog.Kind kind) {
        SignalQueue queue = backlog.of(period, kind);
        while (!queue.isEmpty()) {
            Item least = pduLike(queue.peek(), variants());
            Openings.Opening gap = gapFor(least, queue);
            if (gap.bin() >= freeBins() && bins.isEmpty(gap.bin(), period, gap.cycle())) {
                // A further frame costs, so bytes will do that are free only in the variants of the next signal.
                Item narrow = pduLike(queue.peek(), queue.peek().source().variants());
                Openings.Opening hole =
                        narrow.spread() < least.spread() ? openings.best(narrow, queue.bytesLeft()) : null;
                if (hole != null) {
                    least = narrow;
                    gap = hole;
                } else if (kind == Backlog.Kind.SPARE) {
                    queue.setAsideLongest();
                    continue;
                }
            }
            PduDraft pdu =
                    fill(new PduDraft(instance, gap.bytes(), least.source().variants()), gap, period, kind);
            Transmission sent = pdu.transmission();
            Item tightest = Collections.min(pdu.signals(), Comparator.comparingInt(Item::endCycle));
            Item item = Item.of(instance, NEW, sent, sent.variants())
                    .boundLike(least)
                    .boundLike(tightest);
            parts.add(new Part(NEW, pdu, null, openings.place(item, gap)));
            onwardVolume +=
                    kind.goesOn() ? item.area() / instance.network().variants().size() : 0;
        }
    }

    /** Under 3.0 each frame costs, even in a slot that it has started. */
    private int freeBins() {
        return instance.sharesSlotsByCycle() ? 0 : Math.max(style.bins(), bins.count());
    }

    private Openings.Opening gapFor(Item least, SignalQueue queue) {
        Openings.Opening gap = openings.best(least, wantedBytes(queue, least));
        if (gap != null && gap.bytes() >= Math.min(queue.bytesLeft(), style.leastGap())) {
            return gap;
        }
        Openings.Opening unstarted = openings.unstarted(least);
        return gap != null && isWorthCutting(gap, unstarted) ? gap : unstarted;
    }

    /** The widest gap gives the fewest PDUs, and the narrowest keeps the wide ones for long signals that are slower. */
    private int wantedBytes(SignalQueue queue, Item least) {
        return departs(0.25) ? Integer.MAX_VALUE : departs(0.7) ? least.bits() / 8 : queue.bytesLeft();
    }

    /** The shortest PDU that holds the signal, in these variants. */
    private Item pduLike(Item signal, VariantSet variants) {
        Transmission source = signal.source();
        Transmission pdu = new Transmission(
                "",
                source.sender(),
                List.of(),
                (signal.bits() + 7) & ~7,
                source.cadence(),
                false,
                variants,
                Transmission.Alignment.WITHIN_BYTES);
        return Item.of(instance, NEW, pdu, variants).boundLike(signal);
    }

    private PduDraft fill(PduDraft pdu, Openings.Opening gap, int period, Backlog.Kind kind) {
        SignalQueue queue = backlog.of(period, kind);
        pdu.tryAdd(queue.take());
        Predicate<Item> isInTime = signal -> signal.allows(gap.cycle());
        boolean isPicky = style.byReceivers()
                && (!kind.goesOn() || instance.network().variants().size() == 1);
        if (style.chance() > 0
                && queue.bytesLeft() > gap.bytes()
                && instance.network().variants().size() == 1) {
            probes += queue.fill(pdu, signal -> isInTime.test(signal) && !departs(0.3));
        }
        probes += isPicky ? queue.fillByReceivers(pdu, isInTime, instance.receiverMasks()) : queue.fill(pdu, isInTime);
        if (kind.goesOn() && queue.isEmpty() && departs(0.5)) {
            probes += backlog.addStaying(pdu, period);
        }
        if (period >= style.gathersFrom()) {
            probes += backlog.addRiders(
                    pdu, period, kind, List.of(kind == Backlog.Kind.ONWARD_IN_A_WINDOW ? Backlog.Kind.ONWARD : kind));
        }
        if (kind.goesOn() || !style.byReceivers()) {
            probes += backlog.fillLastByte(pdu, period, kind, departs(1));
        }
        return pdu;
    }

    /** Takes how often it may at most. */
    private boolean departs(double share) {
        return style.chance() > 0 && random.nextDouble() < share * style.chance();
    }

    public Bins bins() {
        return bins;
    }

    public List<Part> parts() {
        return parts;
    }

    /** The bits per 64 cycles that it leaves for the other channel. */
    long volumeElsewhere() {
        return onwardVolume + backlog.spareVolume();
    }

    long work() {
        return probes + bins.work();
    }
}
