package org.flexslot.solver.slots;

import java.util.ArrayList;
import java.util.List;
import org.flexslot.model.Candidate;
import org.flexslot.model.Channel;
import org.flexslot.model.Signal;
import org.flexslot.solver.Instance;
import org.flexslot.solver.subset.Blocks;

/** Tries every assignment on the slot-level cost, a block at a time. */
public final class SlotEnumeration {
    private static final int SHORTLIST = 12;
    /** Table entries that a search may fill, a few seconds' work; a proof may take 32 times as many. */
    private static final double BUDGET = 0x1p29;
    /** Further lanes are only worth their tables while the whole takes a fraction of a second. */
    private static final double LANE_BUDGET = 0x1p25;

    private static final int MOST_TABLES = 1024;

    private final SlotCost cost;
    private final Blocks blocks;
    private final int busiestVariant;
    private final int[][][][] tables;
    private final int[][] lowUnits;
    private final int[][] highUnits;
    private final Shortlist shortlist = new Shortlist(SHORTLIST);

    public SlotEnumeration(Instance instance, Traffic traffic, int[] ecuUnits) {
        blocks = blocks(instance);
        busiestVariant = traffic.busiestVariant();
        int affordable = (int)
                Math.min(LANE_BUDGET / entriesPerLane(instance), MOST_TABLES / (1.0 + instance.commonEcus().length));
        cost = new SlotCost(instance, traffic.first(affordable), ecuUnits);
        tables = new int[2][cost.lanes().size()][cost.senderCount()][blocks.size()];
        lowUnits = new int[cost.cliqueCount()][blocks.size()];
        highUnits = new int[2][cost.cliqueCount()];
        for (int q = 0; q < lowUnits.length; q++) {
            for (int low = 1; low < blocks.size(); low++) {
                lowUnits[q][low] = lowUnits[q][low & (low - 1)] + cost.freeUnits(q)[Integer.numberOfTrailingZeros(low)];
            }
        }
    }

    /** Into how many tasks to split the enumeration; 0 if it is out of reach. */
    public static int shares(Instance instance, boolean proving) {
        double entries = entriesPerLane(instance);
        // A measure at most doubles a signal's volume, and the tables hold 31 bits.
        long volume =
                instance.network().signals().stream().mapToLong(Signal::volume).sum();
        if (entries > (proving ? 32 * BUDGET : BUDGET) || volume > Integer.MAX_VALUE / 4) {
            return 0;
        }
        return (int) Math.min(blocks(instance).count(), Math.max(4, (long) (entries / 0x1p24)));
    }

    private static Blocks blocks(Instance instance) {
        return Blocks.of(instance.freeEcus().length, instance.isSymmetric());
    }

    private static double entriesPerLane(Instance instance) {
        return blocks(instance).assignments() * (1 + instance.commonEcus().length);
    }

    /**
     * The best assignments in every {@code shares}-th block that cost at most {@code slotLimit}. The first has the
     * least cost of these blocks; none means that all cost more.
     */
    public List<Candidate> search(int share, int shares, int slotLimit) {
        for (long block = share; block < blocks.count(); block += shares) {
            cost.instance().checkCancelled();
            tabulate(block);
            scan(block, slotLimit);
        }
        return sharpen(shortlist.bestFirst(), slotLimit);
    }

    /** No cost rises above what the assignments left off the list may have, so the first stays a bound for all. */
    private List<Candidate> sharpen(List<Candidate> candidates, int slotLimit) {
        int ceiling = Math.min(slotLimit, shortlist.slotLimit());
        List<Candidate> sharpened = new ArrayList<>();
        for (Candidate candidate : candidates) {
            int slots = candidate.slots() < ceiling
                    ? Math.min(ceiling, cost.sharpen(candidate.assignment(), busiestVariant))
                    : candidate.slots();
            ceiling = Math.min(ceiling, slots);
            sharpened.add(new Candidate(candidate.assignment(), slots, candidate.tightness()));
        }
        sharpened.sort(Candidate.BEST_FIRST);
        return sharpened;
    }

    private void tabulate(long block) {
        for (int lane = 0; lane < cost.lanes().size(); lane++) {
            for (int g = 0; g < cost.senderCount(); g++) {
                blocks.tabulate(cost.lanes().get(lane).loads().get(g), block, tables[0][lane][g], tables[1][lane][g]);
            }
        }
        for (int q = 0; q < lowUnits.length; q++) {
            highUnits[0][q] = cost.pinnedUnits(Channel.A, q);
            highUnits[1][q] = cost.pinnedUnits(Channel.B, q);
            for (int ecu = blocks.lowCount(); ecu < blocks.ecuCount(); ecu++) {
                highUnits[(int) (block >> (ecu - blocks.lowCount())) & 1][q] += cost.freeUnits(q)[ecu];
            }
        }
    }

    private void scan(long block, int slotLimit) {
        int last = blocks.size() - 1;
        long unitLimit = unitLimit(slotLimit);
        for (int low = 0; low <= last; low++) {
            if (mayFit(0, low, last - low, unitLimit) && mayFit(1, last - low, low, unitLimit)) {
                load(0, low, last - low);
                load(1, last - low, low);
                cost.evaluate();
                if (cost.slots() <= slotLimit && shortlist.admits(cost.slots(), cost.tightness())) {
                    shortlist.add(new Candidate(
                            cost.instance().assignment(blocks.onB(block, low)), cost.slots(), cost.tightness()));
                    unitLimit = unitLimit(slotLimit);
                }
            }
        }
    }

    private long unitLimit(int slotLimit) {
        return (long) Math.min(slotLimit, shortlist.slotLimit())
                * cost.instance().unitsPerSlot();
    }

    /** A test without rounding, on the first lane and clique, that turns most assignments away. */
    private boolean mayFit(int side, int elsewhere, int here, long unitLimit) {
        int[][] bySender = tables[side][0];
        long weight = bySender[0][elsewhere];
        for (int g : cost.commons(0)) {
            weight += bySender[g][elsewhere];
        }
        return weight
                <= (unitLimit - highUnits[side][0] - lowUnits[0][here])
                        * cost.lanes().get(0).capacity();
    }

    private void load(int side, int elsewhere, int here) {
        for (int lane = 0; lane < tables[side].length; lane++) {
            for (int g = 0; g < cost.senderCount(); g++) {
                cost.volume[side][lane][g] = tables[side][lane][g][elsewhere];
            }
        }
        for (int q = 0; q < lowUnits.length; q++) {
            cost.own[side][q] = highUnits[side][q] + lowUnits[q][here];
        }
    }
}
