package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.flexslot.model.Limits;
import org.flexslot.solver.packing.Item;

/** Loose signals that may share PDUs, and wait for one: narrow windows first, then long signals, then those of many variants. */
final class SignalQueue {
    /** Signals of one length that a PDU turns away before it tries the next length. This keeps cutting linear. */
    private static final int PATIENCE = 1500;
    /** Signals that bring more than this are all alike. */
    private static final int MOST_NEW_RECEIVERS = 4;

    /** Each holds signals of one length and about one width of window, the next one last. */
    private final List<List<Item>> stacks = new ArrayList<>();

    private int bitsLeft;

    /** Takes by how many variants each signal is to be mistaken for a rarer one, so that tries can differ. */
    SignalQueue(List<Item> unordered, ToDoubleFunction<Item> noise) {
        List<Item> signals = order(unordered, noise);
        for (int s = 0; s < signals.size(); s++) {
            if (s == 0 || stackOf(signals.get(s)) != stackOf(signals.get(s - 1))) {
                stacks.add(new ArrayList<>());
            }
            stacks.get(stacks.size() - 1).add(signals.get(s));
            bitsLeft += signals.get(s).bits();
        }
        stacks.forEach(Collections::reverse);
    }

    private static int stackOf(Item signal) {
        int width = Integer.highestOneBit(signal.endCycle() - signal.firstCycle());
        return width * 2 * Limits.PAYLOAD_BITS - signal.bits();
    }

    private static List<Item> order(List<Item> signals, ToDoubleFunction<Item> noise) {
        long[] keys = new long[signals.size()];
        for (int s = 0; s < keys.length; s++) {
            long rarity =
                    Math.round(16 * (Limits.VARIANTS - signals.get(s).spread() + noise.applyAsDouble(signals.get(s))));
            keys[s] = ((long) stackOf(signals.get(s)) << 13 | rarity) << 22 | s;
        }
        Arrays.sort(keys);
        List<Item> ordered = new ArrayList<>(keys.length);
        for (long key : keys) {
            ordered.add(signals.get((int) (key & ((1 << 22) - 1))));
        }
        return ordered;
    }

    boolean isEmpty() {
        return stacks.isEmpty();
    }

    Item peek() {
        return stacks.get(0).get(stacks.get(0).size() - 1);
    }

    Item take() {
        return remove(0, stacks.get(0).size() - 1);
    }

    private Item remove(int stack, int index) {
        Item signal = stacks.get(stack).remove(index);
        bitsLeft -= signal.bits();
        if (stacks.get(stack).isEmpty()) {
            stacks.remove(stack);
        }
        return signal;
    }

    /** They no longer wait, but still count as left. */
    void setAsideLongest() {
        stacks.remove(0);
    }

    /** Enough for all that wait, even if none shares its bits. */
    int bytesLeft() {
        return (bitsLeft + 7) / 8;
    }

    /** Gives the PDU all that fit, in order. Returns how many it has looked at. */
    int fill(PduDraft pdu, Predicate<Item> suits) {
        return fill(pdu, suits, PATIENCE);
    }

    /** The same for signals that only ride along, which are not worth a long search. */
    int topUp(PduDraft pdu, Predicate<Item> suits) {
        return fill(pdu, suits, PATIENCE / 16);
    }

    private int fill(PduDraft pdu, Predicate<Item> suits, int patience) {
        int probes = 0;
        for (List<Item> stack : stacks) {
            int bits = stack.get(0).bits();
            int next = stack.size() - 1;
            int refused = 0;
            for (; next >= 0 && bits <= pdu.mostFree() && refused < patience; next--, probes++) {
                Item signal = stack.get(next);
                if (suits.test(signal) && pdu.tryAdd(signal)) {
                    bitsLeft -= bits;
                } else {
                    stack.set(stack.size() - ++refused, signal);
                }
            }
            stack.subList(next + 1, stack.size() - refused).clear();
        }
        stacks.removeIf(List::isEmpty);
        return probes;
    }

    /** The same, but it takes in turn the signals that bring the fewest new receivers. */
    int fillByReceivers(PduDraft pdu, Predicate<Item> suits, long[] receiverMasks) {
        long reached = 0;
        int counted = 0;
        int probes = 0;
        // It allows more new receivers only while nothing else fits.
        for (int allowed = 0;
                allowed <= MOST_NEW_RECEIVERS;
                allowed = pdu.signals().size() > counted && allowed > 0 ? 0 : allowed + 1) {
            for (; counted < pdu.signals().size(); counted++) {
                reached |= receiverMasks[pdu.signals().get(counted).transmission()];
            }
            long known = reached;
            int most = allowed;
            int before = counted;
            probes += fill(
                    pdu,
                    signal -> Long.bitCount(receiverMasks[signal.transmission()] & ~known) <= most
                            && (most == 0 || pdu.signals().size() == before)
                            && suits.test(signal),
                    PATIENCE / 8);
        }
        return probes + fill(pdu, suits);
    }
}
