package org.flexslot.solver.tree;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.solver.Instance;

/**
 * The assignments that agree with some fixed channels, and whose {@link WiringLoads#imbalance} lies in a range.
 *
 * @param channels for each free ECU 'A', 'B', or {@link #OPEN}
 * @param slots none of these assignments takes fewer
 */
public record Subtree(String channels, double leastImbalance, double mostImbalance, double slots) {
    public static final Comparator<Subtree> WEAKEST_FIRST = Comparator.comparingDouble(Subtree::slots);

    static final char OPEN = '?';

    public static Subtree root(Instance instance) {
        return new Subtree(
                String.valueOf(OPEN).repeat(instance.freeEcus().length),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                0);
    }

    public int bound() {
        return Arithmetic.ceilBound(slots);
    }

    /** +1 on B, −1 on A, 0 if open. */
    int sign(int ecu) {
        return channels.charAt(ecu) == OPEN ? 0 : channels.charAt(ecu) == 'B' ? 1 : -1;
    }

    int[] openEcus() {
        return IntStream.range(0, channels.length())
                .filter(ecu -> sign(ecu) == 0)
                .toArray();
    }

    Subtree fixing(int ecu, Channel channel) {
        return new Subtree(
                channels.substring(0, ecu) + channel.name() + channels.substring(ecu + 1),
                leastImbalance,
                mostImbalance,
                slots);
    }

    Subtree within(double least, double most) {
        return new Subtree(channels, least, most, slots);
    }

    Subtree atLeast(double proven) {
        return new Subtree(channels, leastImbalance, mostImbalance, Math.max(slots, proven));
    }

    /** Whether the other fixes every ECU that this one does, and in the same way. */
    public boolean holds(Subtree part) {
        return part.channels.length() == channels.length()
                && IntStream.range(0, channels.length()).allMatch(ecu -> sign(ecu) == 0 || sign(ecu) == part.sign(ecu));
    }
}
