package org.flexslot.solver.repair;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

/**
 * Takes a broken rule, and moves the send of it that gains most. Where none gains, the broken rules weigh more, until
 * it pays to break others in their place (Morris's breakout method).
 */
public final class Repair {
    private final Instance instance;
    private final List<Send> sends;
    private final Layout layout;
    private final SplittableRandom random;
    private final float[] prices = new float[Limits.CYCLES];
    private final int[] culprits;

    private int bestSend;
    private int bestSite;
    private int bestCycle;
    private float bestChange;
    private int ties;

    /**
     * Lays the sends out one by one.
     *
     * @param sends key slots first, and each image right after its original
     */
    public Repair(Instance instance, List<Send> sends, SplittableRandom random) {
        this.instance = instance;
        this.sends = sends;
        this.random = random;
        layout = new Layout(instance, sends);
        culprits = new int[Math.max(2, sends.size())];
        IntStream.range(0, sends.size())
                .boxed()
                .sorted(Comparator.comparingInt(this::rank))
                .forEach(this::insert);
    }

    /** Key slots, then sender by sender with the gateway last, and within each, fast and long signals first. */
    private int rank(int i) {
        if (sends.get(i).isKeySlot()) {
            return -1;
        }
        Transmission sent = instance.network().transmission(sends.get(i).transmission());
        return (sends.get(i).sender() * (Limits.CYCLES + 1) + sent.period()) * (Limits.PAYLOAD_BITS + 1) - sent.bits();
    }

    private void insert(int i) {
        bestChange = Float.POSITIVE_INFINITY;
        consider(i, -1, -1, 0, false);
        layout.place(i, bestSite, bestCycle);
    }

    /** The placements, once no rule is broken. Empty if this much work does not get there. */
    public Optional<List<Placement>> run(long work) {
        long extraWork = 0;
        while (true) {
            if (layout.rules.isEmpty()) {
                Offsets offsets = new Offsets(instance.network(), sends, layout, random);
                int stuck = offsets.findAll();
                if (stuck < 0) {
                    return Optional.of(offsets.placements());
                }
                extraWork += offsets.work();
                bestChange = Float.POSITIVE_INFINITY;
                considerMoving(stuck);
                move();
            } else {
                step();
            }
            if (layout.work() + extraWork > work) {
                return Optional.empty();
            }
            instance.checkCancelled();
        }
    }

    public List<KeySlot> keySlots() {
        return IntStream.range(0, sends.size())
                .filter(i -> sends.get(i).isKeySlot())
                .mapToObj(
                        i -> new KeySlot(sends.get(i).sender(), layout.siteOf(i).slot()))
                .toList();
    }

    private void step() {
        bestChange = Float.POSITIVE_INFINITY;
        int count = layout.culprits(layout.rules.any(random), culprits);
        for (int n = 0; n < count; n++) {
            considerMoving(culprits[n]);
        }
        if (bestChange <= 0) {
            move();
        }
        if (bestChange >= 0) {
            layout.rules.raiseWeights();
        }
    }

    private void move() {
        if (Float.isFinite(bestChange)) {
            layout.lift(bestSend);
            layout.place(bestSend, bestSite, bestCycle);
        }
    }

    private void considerMoving(int i) {
        int site = layout.site(i);
        int cycle = layout.cycle(i);
        layout.lift(i);
        layout.price(i, site, prices);
        consider(i, site, cycle, prices[cycle], true);
        layout.place(i, site, cycle);
    }

    /** Notes the best other position of a lifted send. Of equal ones it takes the first, or any. */
    private void consider(int i, int fromSite, int fromCycle, float present, boolean anyOfEquals) {
        Send send = sends.get(i);
        Transmission sent = send.isKeySlot() ? null : instance.network().transmission(send.transmission());
        int first = sent == null ? 0 : sent.firstCycle();
        int end = sent == null ? 1 : sent.endCycle();
        for (int site = 0; site < send.sites().size(); site++) {
            if (sent == null && layout.hasKeySlot(i, site)) {
                continue;
            }
            layout.price(i, site, prices);
            for (int cycle = first; cycle < end; cycle++) {
                float change = prices[cycle] - present;
                if (change <= bestChange && (site != fromSite || cycle != fromCycle)) {
                    ties = change < bestChange ? 1 : ties + 1;
                    if (ties == 1 || (anyOfEquals && random.nextInt(ties) == 0)) {
                        bestSend = i;
                        bestSite = site;
                        bestCycle = cycle;
                        bestChange = change;
                    }
                }
            }
        }
    }
}
