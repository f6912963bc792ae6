package org.flexslot.model;

import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** An immutable set of up to 256 variant indices. */
public record VariantSet(long word0, long word1, long word2, long word3) {
    public static final VariantSet NONE = new VariantSet(0, 0, 0, 0);

    /** The name of the only variant of a network whose input names none. */
    public static final String SOLE_NAME = "all";

    public static VariantSet of(int... variants) {
        long[] words = new long[4];
        for (int variant : variants) {
            words[variant >> 6] |= 1L << variant;
        }
        return new VariantSet(words[0], words[1], words[2], words[3]);
    }

    public static VariantSet firstN(int count) {
        return of(IntStream.range(0, count).toArray());
    }

    public VariantSet union(VariantSet other) {
        return containsAll(other)
                ? this
                : new VariantSet(word0 | other.word0, word1 | other.word1, word2 | other.word2, word3 | other.word3);
    }

    public VariantSet intersection(VariantSet other) {
        return other.containsAll(this)
                ? this
                : new VariantSet(word0 & other.word0, word1 & other.word1, word2 & other.word2, word3 & other.word3);
    }

    public boolean intersects(VariantSet other) {
        return ((word0 & other.word0) | (word1 & other.word1) | (word2 & other.word2) | (word3 & other.word3)) != 0;
    }

    public boolean containsAll(VariantSet other) {
        return ((~word0 & other.word0) | (~word1 & other.word1) | (~word2 & other.word2) | (~word3 & other.word3)) == 0;
    }

    public boolean contains(int variant) {
        return (word(variant >> 6) >>> variant & 1) != 0;
    }

    public boolean isEmpty() {
        return (word0 | word1 | word2 | word3) == 0;
    }

    public int size() {
        return Long.bitCount(word0) + Long.bitCount(word1) + Long.bitCount(word2) + Long.bitCount(word3);
    }

    /** The members in rising order. */
    public int[] toArray() {
        int[] variants = new int[size()];
        int count = 0;
        for (int w = 0; count < variants.length; w++) {
            for (long rest = word(w); rest != 0; rest &= rest - 1) {
                variants[count++] = w * 64 + Long.numberOfTrailingZeros(rest);
            }
        }
        return variants;
    }

    /** As a hexadecimal mask whose lowest bit is the first variant. */
    public String hex() {
        if ((word1 | word2 | word3) == 0) {
            return Long.toHexString(word0);
        }
        return LongStream.of(word3, word2, word1, word0)
                .mapToObj(HexFormat.of()::toHexDigits)
                .collect(Collectors.joining());
    }

    private long word(int index) {
        return switch (index) {
            case 0 -> word0;
            case 1 -> word1;
            case 2 -> word2;
            default -> word3;
        };
    }
}
