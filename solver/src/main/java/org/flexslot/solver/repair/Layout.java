package org.flexslot.solver.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

/**
 * Sends at sites and base cycles, and the rules that they break: a frame is overfull (R7), it has rival senders (R8), or
 * an image is not in order with its original (R4). A row is one slot of one channel.
 */
final class Layout {
    private static final int NOWHERE = -1;

    private final Instance instance;
    private final List<Send> sends;
    private final int cycles;
    private final int ownedParts;
    private final int variants;
    private final int senders;
    private final int capacity;

    private final int[] bits;
    private final int[] period;
    private final int[][] variantsOf;
    private final int[][] rivalsOf;

    /** An image's original and an original's image, or {@link #NOWHERE}. */
    private final int[] partner;

    /** By send and site. */
    private final int[][][] rowsOf;

    private final int[] site;
    private final int[] cycle;
    private final List<BitSet> members = new ArrayList<>();

    /** By frame and variant, and by frame. */
    private final int[] load;

    private final int[] excess;

    /** By what can be owned and sender: how many sends of its rivals are there. Then the pairs of rivals there. */
    private final int[] rivalsPresent;

    private final int[] clashes;

    /** Frames, then what can be owned, then sends. */
    final BrokenRules rules;

    private long work;

    Layout(Instance instance, List<Send> sends) {
        this.instance = instance;
        this.sends = sends;
        Network network = instance.network();
        bits = each(send ->
                send.isKeySlot() ? 0 : network.transmission(send.transmission()).paddedBits());
        period = each(send ->
                send.isKeySlot() ? 1 : network.transmission(send.transmission()).period());
        cycles = Arrays.stream(period).max().orElse(1);
        ownedParts = instance.sharesSlotsByCycle() ? cycles : 1;
        variants = network.variants().size();
        senders = network.senders().size();
        capacity = network.bus().usableBits();
        variantsOf = sends.stream()
                .map(send -> instance.variantArray(send.variants()))
                .toArray(int[][]::new);
        int[] present = Arrays.stream(each(Send::sender)).distinct().toArray();
        rivalsOf = new int[senders][];
        for (int sender : present) {
            rivalsOf[sender] = Arrays.stream(present)
                    .filter(other -> network.areRivals(sender, other))
                    .toArray();
        }
        Map<Integer, Integer> rows = new HashMap<>();
        Map<List<Send.Site>, int[][]> known = new HashMap<>();
        rowsOf = sends.stream()
                .map(send -> known.computeIfAbsent(send.sites(), sites -> number(sites, rows)))
                .toArray(int[][][]::new);
        rows.forEach((key, row) -> members.add(new BitSet()));
        partner = each(send -> NOWHERE);
        for (int i = 1; i < partner.length; i++) {
            if (isImage(i)) {
                partner[i] = i - 1;
                partner[i - 1] = i;
            }
        }
        site = each(send -> NOWHERE);
        cycle = new int[site.length];
        excess = new int[rows.size() * cycles];
        load = new int[excess.length * variants];
        clashes = new int[rows.size() * ownedParts];
        rivalsPresent = new int[clashes.length * senders];
        rules = new BrokenRules(excess.length + clashes.length + site.length);
    }

    private int[] each(ToIntFunction<Send> figure) {
        return sends.stream().mapToInt(figure).toArray();
    }

    private static int[][] number(List<Send.Site> sites, Map<Integer, Integer> rows) {
        return sites.stream()
                .map(at -> at.channels().stream()
                        .mapToInt(channel -> rows.computeIfAbsent(2 * at.slot() + channel.index(), key -> rows.size()))
                        .toArray())
                .toArray(int[][]::new);
    }

    private boolean isImage(int i) {
        return !sends.get(i).isKeySlot()
                && sends.get(i).sender() == instance.network().gateway();
    }

    void place(int i, int toSite, int toCycle) {
        site[i] = toSite;
        cycle[i] = toCycle;
        count(i, 1);
        if (partner[i] != NOWHERE) {
            rules.set(orderRule(i), isOutOfOrder(i, toSite, toCycle));
        }
    }

    /** The rule of its order stays as it is until the send is placed again. */
    void lift(int i) {
        count(i, -1);
        site[i] = NOWHERE;
    }

    private void count(int i, int sign) {
        int sender = sends.get(i).sender();
        for (int row : rowsOf[i][site[i]]) {
            members.get(row).set(i, sign > 0);
            for (int frame = row * cycles + cycle[i]; frame < (row + 1) * cycles; frame += period[i]) {
                for (int variant : variantsOf[i]) {
                    int before = load[frame * variants + variant];
                    load[frame * variants + variant] += sign * bits[i];
                    excess[frame] += overflow(before + sign * bits[i]) - overflow(before);
                }
                rules.set(frame, excess[frame] > 0);
            }
            for (int part = row * ownedParts + cycle[i] % ownedParts;
                    part < (row + 1) * ownedParts;
                    part += period[i]) {
                for (int rival : rivalsOf[sender]) {
                    rivalsPresent[part * senders + rival] += sign;
                }
                clashes[part] += sign * rivalsPresent[part * senders + sender];
                rules.set(excess.length + part, clashes[part] > 0);
            }
        }
    }

    /** Any overflow costs something, so that one frame is overfull sooner than two. */
    private int overflow(int frameLoad) {
        return frameLoad > capacity ? frameLoad - capacity + capacity / 8 : 0;
    }

    /** Fills in, by base cycle, the weight of what a lifted send would break at this site. */
    void price(int i, int atSite, float[] prices) {
        int mask = period[i] - 1;
        int sender = sends.get(i).sender();
        Arrays.fill(prices, 0, period[i], 0);
        for (int row : rowsOf[i][atSite]) {
            for (int variant : variantsOf[i]) {
                for (int c = 0, frame = row * cycles; c < cycles; c++, frame++) {
                    int before = load[frame * variants + variant];
                    if (before + bits[i] > capacity) {
                        prices[c & mask] += rules.weight(frame) * (overflow(before + bits[i]) - overflow(before));
                    }
                }
            }
            for (int c = 0; c < Math.max(ownedParts, period[i]); c++) {
                int part = row * ownedParts + (c & (ownedParts - 1));
                prices[c & mask] += rules.weight(excess.length + part)
                        * rivalsPresent[part * senders + sender]
                        * capacity
                        * cycles
                        / (2f * ownedParts);
            }
            work += (long) cycles * (1 + variantsOf[i].length);
        }
        for (int c = 0; partner[i] != NOWHERE && c < period[i]; c++) {
            prices[c] += isOutOfOrder(i, atSite, c) ? rules.weight(orderRule(i)) * capacity * cycles / period[i] : 0;
        }
    }

    private int orderRule(int i) {
        return excess.length + clashes.length + Math.max(i, partner[i]);
    }

    private boolean isOutOfOrder(int i, int atSite, int atCycle) {
        int other = partner[i];
        if (site[other] == NOWHERE) {
            return false;
        }
        Transmission sent = instance.network().transmission(sends.get(i).transmission());
        int slot = sends.get(i).sites().get(atSite).slot();
        return other < i
                ? !instance.imageOrder().holds(sent, siteOf(other).slot(), cycle[other], slot, atCycle)
                : !instance.imageOrder()
                        .holds(sent, slot, atCycle, siteOf(other).slot(), cycle[other]);
    }

    /** Puts the sends that have a part in a broken rule into the array, and returns how many they are. */
    int culprits(int rule, int[] found) {
        int image = rule - excess.length - clashes.length;
        if (image >= 0) {
            found[0] = image;
            found[1] = partner[image];
            return 2;
        }
        int parts = rule < excess.length ? cycles : ownedParts;
        int index = rule < excess.length ? rule : rule - excess.length;
        BitSet inRow = members.get(index / parts);
        int count = 0;
        for (int i = inRow.nextSetBit(0); i >= 0; i = inRow.nextSetBit(i + 1)) {
            if (((index ^ cycle[i]) & (Math.min(parts, period[i]) - 1)) == 0) {
                found[count++] = i;
            }
        }
        return count;
    }

    /** Whether another key slot has this id, which even ECUs of different variants cannot share. */
    boolean hasKeySlot(int i, int atSite) {
        int first = members.get(rowsOf[i][atSite][0]).nextSetBit(0);
        return first >= 0 && sends.get(first).isKeySlot();
    }

    int site(int i) {
        return site[i];
    }

    Send.Site siteOf(int i) {
        return sends.get(i).sites().get(site[i]);
    }

    int cycle(int i) {
        return cycle[i];
    }

    /** Table entries read so far: the clock-free measure of effort. */
    long work() {
        return work;
    }
}
