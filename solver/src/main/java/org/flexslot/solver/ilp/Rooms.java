package org.flexslot.solver.ilp;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexslot.model.VariantSet;

/** The room that a frame has left in each variant, cut down to what some signals can fill, so that like frames count as one. */
final class Rooms {
    private final int payloadBits;

    /** By variant, bit n is set if some of the signals are n bits long together. */
    private final BigInteger[] sums;

    Rooms(int variants, int payloadBits) {
        this.payloadBits = payloadBits;
        sums = new BigInteger[variants];
        Arrays.fill(sums, BigInteger.ONE);
    }

    void add(int bits, VariantSet variants, int count) {
        for (int variant : variants.toArray()) {
            for (int n = 0; n < Math.min(count, payloadBits / bits); n++) {
                sums[variant] = upTo(sums[variant].or(sums[variant].shiftLeft(bits)), payloadBits);
            }
        }
    }

    List<Integer> useful(List<Integer> room) {
        return IntStream.range(0, sums.length)
                .mapToObj(variant -> upTo(sums[variant], room.get(variant)).bitLength() - 1)
                .toList();
    }

    boolean holdsAny(List<Integer> room) {
        return useful(room).stream().anyMatch(bits -> bits > 0);
    }

    /** Empty if the signal does not fit. */
    Optional<List<Integer>> after(List<Integer> room, int bits, VariantSet variants) {
        List<Integer> rest = IntStream.range(0, sums.length)
                .mapToObj(variant -> room.get(variant) - (variants.contains(variant) ? bits : 0))
                .toList();
        return Collections.min(rest) < 0 ? Optional.empty() : Optional.of(useful(rest));
    }

    private static BigInteger upTo(BigInteger set, int most) {
        return set.and(BigInteger.ONE.shiftLeft(most + 1).subtract(BigInteger.ONE));
    }
}
