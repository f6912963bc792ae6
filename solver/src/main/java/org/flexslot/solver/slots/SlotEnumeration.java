package org.flexslot.solver.slots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.VariantClique;
import org.flexslot.solver.subset.Blocks;

/** Tries every assignment on the slot-level cost, a block at a time. */
public final class SlotEnumeration {
    /** {@code --prove} may fill this many times as many entries. */
    private static final int PROOF_FACTOR = 32;

    /** Assignments that one share of the enumeration returns, each with the slow bounds applied. */
    private static final int SHORTLIST = 12;

    /** Table entries that a search may fill, a few seconds' work. */
    private static final double BUDGET = 0x1p29;

    /** Further variants are only worth their tables while the whole takes a fraction of a second. */
    private static final double LOAD_BUDGET = 0x1p25;

    private static final int MOST_TABLES = 1024;

    private final SlotCost cost;
    private final Blocks blocks;
    private final List<VariantClique> cliques;
    private final int[][][][] tables;
    private final int[][] lowDemand;
    private final int[][] highDemand;
    private final Shortlist shortlist;

    public SlotEnumeration(Instance instance, LoadModel loadModel, int[] ecuDemand) {
        this(instance, loadModel, ecuDemand, SHORTLIST);
    }

    /** Takes how many assignments to list at most. */
    public SlotEnumeration(Instance instance, LoadModel loadModel, int[] ecuDemand, int listed) {
        shortlist = new Shortlist(listed);
        blocks = blocks(instance);
        cliques = loadModel.heaviest();
        int affordable = (int)
                Math.min(LOAD_BUDGET / entriesPerLoad(instance), MOST_TABLES / (1.0 + instance.commonEcus().length));
        cost = new SlotCost(instance, loadModel.first(affordable), ecuDemand);
        tables = new int[2][cost.variantLoads().size()][cost.senderCount()][blocks.size()];
        lowDemand = new int[cost.cliqueCount()][blocks.size()];
        highDemand = new int[2][cost.cliqueCount()];
        for (int q = 0; q < lowDemand.length; q++) {
            for (int low = 1; low < blocks.size(); low++) {
                lowDemand[q][low] =
                        lowDemand[q][low & (low - 1)] + cost.freeDemand(q)[Integer.numberOfTrailingZeros(low)];
            }
        }
    }

    /** Into how many tasks to split the enumeration; 0 if it is out of reach. */
    public static int shares(Instance instance, boolean proving) {
        double entries = entriesPerLoad(instance);
        // A dual-feasible function at most doubles a signal's volume, and the tables hold 31 bits.
        long volume = instance.network().transmissions().stream()
                .mapToLong(Transmission::volume)
                .sum();
        if (entries > (proving ? PROOF_FACTOR * BUDGET : BUDGET) || volume > Integer.MAX_VALUE / 4) {
            return 0;
        }
        return (int) Math.min(blocks(instance).count(), Math.max(4, (long) (entries / 0x1p24)));
    }

    private static Blocks blocks(Instance instance) {
        return Blocks.of(instance.freeEcus().length, instance.isSymmetric());
    }

    private static double entriesPerLoad(Instance instance) {
        return blocks(instance).assignments() * (1 + instance.commonEcus().length);
    }

    /**
     * The best assignments in every {@code shares}-th block that cost at most {@code slotLimit}. The first has the
     * least cost of these blocks; none means that all cost more.
     */
    public List<Candidate> search(int share, int shares, int slotLimit) {
        return sharpen(cheapest(share, shares, slotLimit), slotLimit);
    }

    /** The same by plain cost, so that none left off the list costs less than the last. */
    public List<Candidate> cheapest(int share, int shares, int slotLimit) {
        for (long block = share; block < blocks.count(); block += shares) {
            cost.instance().checkCancelled();
            tabulate(block);
            scan(block, slotLimit);
        }
        return shortlist.bestFirst();
    }

    /** No cost rises above what the assignments left off the list may have, so the first stays a bound for all. */
    private List<Candidate> sharpen(List<Candidate> candidates, int slotLimit) {
        int ceiling = Math.min(slotLimit, shortlist.slotLimit());
        List<Candidate> sharpened = new ArrayList<>();
        for (Candidate candidate : candidates) {
            int slots = candidate.slots() < ceiling
                    ? Math.min(ceiling, cost.sharpen(candidate.assignment(), cliques))
                    : candidate.slots();
            ceiling = Math.min(ceiling, slots);
            sharpened.add(new Candidate(candidate.assignment(), slots, candidate.tightness()));
        }
        sharpened.sort(Candidate.BEST_FIRST);
        return sharpened;
    }

    private void tabulate(long block) {
        for (int variantLoad = 0; variantLoad < cost.variantLoads().size(); variantLoad++) {
            for (int g = 0; g < cost.senderCount(); g++) {
                blocks.tabulate(
                        cost.variantLoads().get(variantLoad).loads().get(g),
                        block,
                        tables[0][variantLoad][g],
                        tables[1][variantLoad][g]);
            }
        }
        for (int q = 0; q < lowDemand.length; q++) {
            highDemand[0][q] = cost.pinnedDemand(Channel.A, q);
            highDemand[1][q] = cost.pinnedDemand(Channel.B, q);
            for (int ecu = blocks.lowCount(); ecu < blocks.ecuCount(); ecu++) {
                highDemand[(int) (block >> (ecu - blocks.lowCount())) & 1][q] += cost.freeDemand(q)[ecu];
            }
        }
    }

    private void scan(long block, int slotLimit) {
        int last = blocks.size() - 1;
        long demandLimit = demandLimit(slotLimit);
        int[][] onA = firstWeights(0);
        int[][] onB = firstWeights(1);
        int[] demand = lowDemand[0];
        int highA = highDemand[0][0];
        int highB = highDemand[1][0];
        long capacity = cost.variantLoads().get(0).capacity();
        for (int low = 0; low <= last; low++) {
            if (mayFit(onA, low, (demandLimit - highA - demand[last - low]) * capacity)
                    && mayFit(onB, last - low, (demandLimit - highB - demand[low]) * capacity)) {
                load(0, low, last - low);
                load(1, last - low, low);
                cost.evaluate();
                if (cost.slots() <= slotLimit && shortlist.admits(cost.slots(), cost.tightness())) {
                    shortlist.add(new Candidate(
                            cost.instance().assignment(blocks.onB(block, low)), cost.slots(), cost.tightness()));
                    demandLimit = demandLimit(slotLimit);
                }
            }
        }
    }

    private long demandLimit(int slotLimit) {
        return (long) Math.min(slotLimit, shortlist.slotLimit())
                * cost.instance().demandPerSlot();
    }

    /** A test without rounding, on the first variant load and clique, that turns most assignments away. */
    private static boolean mayFit(int[][] weights, int elsewhere, long room) {
        long weight = 0;
        for (int[] ofSender : weights) {
            weight += ofSender[elsewhere];
        }
        return weight <= room;
    }

    /** The tables of the gateway and the common ECUs that {@link #mayFit} adds up. */
    private int[][] firstWeights(int side) {
        return IntStream.concat(IntStream.of(0), Arrays.stream(cost.commons(0)))
                .mapToObj(g -> tables[side][0][g])
                .toArray(int[][]::new);
    }

    private void load(int side, int elsewhere, int here) {
        for (int variantLoad = 0; variantLoad < tables[side].length; variantLoad++) {
            for (int g = 0; g < cost.senderCount(); g++) {
                cost.volume[side][variantLoad][g] = tables[side][variantLoad][g][elsewhere];
            }
        }
        for (int q = 0; q < lowDemand.length; q++) {
            cost.own[side][q] = highDemand[side][q] + lowDemand[q][here];
        }
    }
}
