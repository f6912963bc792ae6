package org.flexslot.solver.packing;

import java.util.Arrays;

/**
 * The bits in use in a row of slots.
 *
 * <p>The cycles of a slot form a binary tree: the node (period, base cycle) stands for all cycles in which such a
 * signal is sent, and holds the OR of their frames, one word array per variant. So one look at one node shows where a
 * signal fits in all of its cycles, in whatever order the periods arrive.
 */
final class FrameGrid {
    private final int payloadBits;
    private final int words;
    private final int variants;
    final int longestPeriod;
    private final long lastWordPadding;
    private long[][] slots = new long[8][];

    FrameGrid(int payloadBits, int variants, int longestPeriod) {
        this.payloadBits = payloadBits;
        this.words = (payloadBits + 63) / 64;
        this.variants = variants;
        this.longestPeriod = longestPeriod;
        this.lastWordPadding = payloadBits % 64 == 0 ? 0 : -1L << payloadBits;
    }

    /** The {@link Spot} where the item fits in this slot and base cycle, or -1. Update bits fill a frame from its end. */
    int findSpot(int bin, int cycle, Item item) {
        long[] used = bin < slots.length ? slots[bin] : null;
        if (!item.wantsUpdateBit) {
            return used != null ? findOffset(used, node(item.period, cycle), item) : item.bits <= payloadBits ? 0 : -1;
        } else if (used == null) {
            return item.bits < payloadBits ? Spot.of(0, payloadBits - 1) : -1;
        }
        for (int word = words - 1; word >= 0; word--) {
            int index = node(item.period, cycle) + word * variants;
            long taken = word == words - 1 ? lastWordPadding : 0;
            for (int variant : item.variants) {
                taken |= used[index + variant];
            }
            if (taken != -1L) {
                long bit = Long.highestOneBit(~taken);
                used[index + item.variants[0]] |= bit;
                int offset = findOffset(used, node(item.period, cycle), item);
                used[index + item.variants[0]] &= ~bit;
                return offset < 0 ? -1 : Spot.of(offset, 64 * word + Long.numberOfTrailingZeros(bit));
            }
        }
        return -1;
    }

    /** The most whole bytes in a row that a PDU like this one could have there, beside its update bit. */
    int widestRun(int bin, int cycle, Item like) {
        long[] used = bin < slots.length ? slots[bin] : null;
        boolean needsBit = like.wantsUpdateBit;
        int widest = 0;
        int run = 0;
        for (int word = words - 1; word >= 0; word--) {
            long taken = word == words - 1 ? lastWordPadding : 0;
            int index = node(like.period, cycle) + word * variants;
            for (int v = 0; used != null && v < like.variants.length && taken != -1L; v++) {
                taken |= used[index + like.variants[v]];
            }
            if (taken == -1L) {
                run = 0;
                continue;
            }
            taken |= needsBit ? Long.highestOneBit(~taken) : 0;
            needsBit = false;
            for (int shift = 56; shift >= 0; shift -= 8) {
                run = (taken >>> shift & 0xFF) == 0 ? run + 1 : 0;
                widest = Math.max(widest, run);
            }
        }
        return widest;
    }

    boolean isFull(int bin, int period, int cycle, int[] some) {
        for (int word = 0; word < words; word++) {
            for (int variant : some) {
                long taken = slots[bin][node(period, cycle) + word * variants + variant]
                        | (word == words - 1 ? lastWordPadding : 0);
                boolean hasZeroByte = ((taken - 0x0101010101010101L) & ~taken & 0x8080808080808080L) != 0;
                if (hasZeroByte) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether nothing is sent in any cycle of this period and base cycle. */
    boolean isEmpty(int bin, int period, int cycle) {
        long[] used = bin < slots.length ? slots[bin] : null;
        int from = node(period, cycle);
        for (int index = from; used != null && index < from + words * variants; index++) {
            if (used[index] != 0) {
                return false;
            }
        }
        return true;
    }

    /** For a grid of one frame, in which periods play no part. */
    int findInEveryCycle(Item item) {
        return slots[0] != null ? findOffset(slots[0], 0, item) : item.bits <= payloadBits ? 0 : -1;
    }

    void occupyEveryCycle(int offset, Item item) {
        occupy(0, 0, offset, item.bits, item);
    }

    private int findOffset(long[] used, int node, Item item) {
        int index = node;
        int carry = 0;
        for (int word = 0; word < words; word++, index += variants) {
            long taken = word == words - 1 ? lastWordPadding : 0;
            for (int variant : item.variants) {
                taken |= used[index + variant];
                if (taken == -1L) {
                    break;
                }
            }
            if (taken == -1L) {
                carry = 0;
                continue;
            }
            if (carry > 0 && carry + Long.numberOfTrailingZeros(taken) >= item.bits) {
                return word * 64 - carry;
            }
            long runs = item.bits > 64 ? 0 : runStarts(~taken, item.bits) & item.starts;
            if (runs != 0) {
                return word * 64 + Long.numberOfTrailingZeros(runs);
            }
            carry = taken == 0 ? carry + 64 : Long.numberOfLeadingZeros(taken) & (item.starts == -1L ? -1 : ~7);
        }
        return -1;
    }

    /** The bits at which a run of set bits of this length starts. */
    private static long runStarts(long free, int length) {
        long runs = free;
        int covered = 1;
        while (2 * covered <= length) {
            runs &= runs >>> covered;
            covered *= 2;
        }
        return runs & (runs >>> (length - covered));
    }

    void occupy(int bin, int cycle, int spot, Item item) {
        occupy(bin, cycle, Spot.offset(spot), item.bits, item);
        if (Spot.updateBit(spot) >= 0) {
            occupy(bin, cycle, Spot.updateBit(spot), 1, item);
        }
    }

    private void occupy(int bin, int cycle, int offset, int bits, Item item) {
        if (bin >= slots.length) {
            slots = Arrays.copyOf(slots, 2 * bin);
        }
        if (slots[bin] == null) {
            slots[bin] = new long[(2 * longestPeriod - 1) * words * variants];
        }
        long[] used = slots[bin];
        for (int word = offset >> 6; word <= (offset + bits - 1) >> 6; word++) {
            long mask = mask(word, offset, bits);
            for (int period = 1; period <= longestPeriod; period *= 2) {
                for (int base = cycle & (period - 1); base < period; base += item.period) {
                    int index = node(period, base) + word * variants;
                    for (int variant : item.variants) {
                        used[index + variant] |= mask;
                    }
                }
            }
        }
    }

    void release(int bin, int cycle, int spot, Item item) {
        release(bin, cycle, Spot.offset(spot), item.bits, item);
        if (Spot.updateBit(spot) >= 0) {
            release(bin, cycle, Spot.updateBit(spot), 1, item);
        }
    }

    private void release(int bin, int cycle, int offset, int bits, Item item) {
        long[] used = slots[bin];
        for (int word = offset >> 6; word <= (offset + bits - 1) >> 6; word++) {
            long keep = ~mask(word, offset, bits);
            int column = word * variants;
            for (int period = item.period; period <= longestPeriod; period *= 2) {
                for (int base = cycle; base < period; base += item.period) {
                    int index = node(period, base) + column;
                    for (int variant : item.variants) {
                        used[index + variant] &= keep;
                    }
                }
            }
            for (int period = item.period / 2; period > 0; period /= 2) {
                int base = cycle & (period - 1);
                int parent = node(period, base) + column;
                int even = node(2 * period, base) + column;
                int odd = node(2 * period, base + period) + column;
                for (int variant : item.variants) {
                    used[parent + variant] = used[even + variant] | used[odd + variant];
                }
            }
        }
    }

    void clear() {
        for (long[] used : slots) {
            if (used != null) {
                Arrays.fill(used, 0);
            }
        }
    }

    private int node(int period, int cycle) {
        return (period - 1 + cycle) * words * variants;
    }

    private static long mask(int word, int offset, int bits) {
        int low = Math.max(0, offset - 64 * word);
        int high = Math.min(64, offset + bits - 64 * word);
        return (-1L << low) & (-1L >>> (64 - high));
    }
}
