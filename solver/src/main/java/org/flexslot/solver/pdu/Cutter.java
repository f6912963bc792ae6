package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.flexslot.model.Limits;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.FrameSaver;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.packing.PeriodMix;

/** Tries {@link PduCut}s of one load: first for the fewest slots, and then, within those, for few frames and few receivers. */
public final class Cutter {
    /** A last slot that is fuller than this is not emptied by more tries. */
    private static final double MOST_TO_EMPTY = 0.15;
    /** What setting a try up costs, in probes. */
    private static final int WORK_OF_A_TRY = 2000;

    private static final int MOST_TRIES = 1000;
    /** A small network gains more from another build than from more work on this one. */
    private static final int MOST_EFFORT = 2500;
    /** How full the last slot is only breaks ties. */
    private static final double LAST_FILL_WEIGHT = 1e-3;
    /** Steps of annealing for fewer frames. */
    private static final int STEPS_PER_PDU = 60;

    private static final int EFFORT_PER_STEP = 8;

    /**
     * The slots that a load goes into.
     *
     * @param bins makes them anew, with what the sender has placed already
     * @param planned how many cost nothing, since the sender owns them or its volume needs them
     * @param readers see {@link FrameSaver}
     */
    public record Row(Supplier<Bins> bins, int planned, OtherChannel other, ToLongFunction<Item> readers) {}

    private final Instance instance;
    private final Load load;
    private final Row row;
    private final SplittableRandom random;
    private final int frameBytes;

    public Cutter(Instance instance, Load load, Row row, SplittableRandom random) {
        this.instance = instance;
        this.load = load;
        this.row = row;
        this.random = random;
        frameBytes = instance.network().bus().usableBits() / 8;
    }

    /**
     * The one of the fewest slots.
     *
     * @param offered work per signal and PDU beyond one try
     * @param reachable a demand that it has got down to before, and for which it tries much harder
     */
    public PduCut shortest(int offered, int reachable) {
        int effort = Math.min(offered, MOST_EFFORT);
        int bins = freeBins(Math.max(row.planned(), reachable / instance.demandPerSlot()));
        PduCut best = attempt(CutStyle.tight(bins, frameBytes));
        Comparator<PduCut> shortestFirst = Comparator.comparingDouble(
                cut -> length(cut) + LAST_FILL_WEIGHT * cut.bins().extent());
        long work = 0;
        for (int tried = 1;
                work < (long) effort * load.size() * eagerness(best, reachable) && tried < MOST_TRIES;
                tried++) {
            PduCut cut = attempt(
                    CutStyle.random(freeBins(Math.max(row.planned(), best.bins().count() - 1)), frameBytes, random));
            work += cut.work() + WORK_OF_A_TRY;
            best = shortestFirst.compare(cut, best) < 0 ? cut : best;
        }
        if (effort > 0
                && !load.pdus().isEmpty()
                && !instance.sharesSlotsByCycle()
                && best.bins().lastFill() < 2 * MOST_TO_EMPTY) {
            Packer.improve(best.bins(), row.planned(), effort, random);
        }
        return best;
    }

    /** By what the effort is multiplied, given the best so far. */
    private double eagerness(PduCut best, int reachable) {
        Bins bins = best.bins();
        if (instance.sharesSlotsByCycle()) {
            return 0.25;
        } else if (bins.count() <= row.planned() || bins.lastFill() > MOST_TO_EMPTY) {
            return 0;
        }
        return reachable > 0 && bins.count() > reachable ? 16 : 1;
    }

    /** The one of the fewest frames and readers, at this price for each slot more than the shortest takes. */
    public PduCut thriftiest(PduCut shortest, int effort, double slotPrice) {
        PduCut best = shortest;
        double least = cost(shortest, slotPrice);
        for (CutStyle style :
                thriftyStyles(freeBins(Math.max(row.planned(), shortest.bins().count())))) {
            PduCut cut = attempt(style);
            double cost = cost(cut, slotPrice);
            if (cost < least) {
                best = cut;
                least = cost;
            }
            if (length(cut) <= length(shortest) && !instance.isShortOfFrames()) {
                break;
            }
        }
        new FrameSaver(best.bins(), row.readers(), random).anneal(Math.min(effort / EFFORT_PER_STEP, STEPS_PER_PDU));
        return best;
    }

    /** Signals are sent much more often than they ask only to save buffers. */
    private List<CutStyle> thriftyStyles(int bins) {
        boolean gathers =
                instance.isShortOfFrames() && load.size() > load.pdus().size();
        List<CutStyle> styles = new ArrayList<>();
        for (int depth : List.of(0, 1, 2, PeriodMix.ANY_DEPTH)) {
            for (int from = gathers ? 2 : CutStyle.NEVER; from <= CutStyle.NEVER; from *= 2) {
                styles.add(CutStyle.thrifty(bins, frameBytes, depth, from));
            }
        }
        return styles;
    }

    /** Under 3.0 each frame costs. */
    private int freeBins(int slots) {
        return instance.sharesSlotsByCycle() ? 0 : slots;
    }

    private PduCut attempt(CutStyle style) {
        return new PduCut(instance, load, row.other(), row.bins().get(), style, random);
    }

    /** In slots, with what it leaves for the other channel. */
    private double length(PduCut cut) {
        double own = instance.sharesSlotsByCycle()
                ? (double) cut.bins().demand() / Limits.CYCLES
                : Math.max(row.planned(), cut.bins().count());
        return own + (double) cut.volumeElsewhere() / (Limits.CYCLES * 8 * frameBytes);
    }

    private double cost(PduCut cut, double slotPrice) {
        return length(cut) * slotPrice + new FrameSaver(cut.bins(), row.readers(), random).weight();
    }
}
