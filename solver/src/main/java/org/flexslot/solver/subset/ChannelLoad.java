package org.flexslot.solver.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.solver.Instance;

/** A volume on each channel, as a function of the free ECUs that are not on that channel. */
public record ChannelLoad(SubsetFunction onA, SubsetFunction onB) {
    public SubsetFunction on(Channel channel) {
        return channel == Channel.A ? onA : onB;
    }

    public boolean fitsTable() {
        return onA.fitsTable() && onB.fitsTable();
    }

    /** Sums up signals. Pinned ECUs are folded into the constants. */
    public static final class Builder {
        private static final int[] NOBODY = {};

        private final Instance instance;
        private final List<SubsetFunction.Builder> sides = new ArrayList<>();

        public Builder(Instance instance) {
            this.instance = instance;
            for (int side = instance.isSymmetric() ? 1 : 0; side < 2; side++) {
                sides.add(new SubsetFunction.Builder(instance.freeEcus().length));
            }
        }

        /** Adds a weight to both channels. */
        public void addAlways(long weight) {
            sides.forEach(side -> side.add(NOBODY, weight));
        }

        /** Adds a weight to each channel that one of these one-port ECUs is on. They come in rising order. */
        public void addWhereAny(int[] ecus, long weight) {
            for (int side = 0; side < sides.size(); side++) {
                sides.get(side).add(NOBODY, weight);
                Role pinnedHere = Role.pinnedTo(Channel.BOTH.get(side));
                int[] free = new int[ecus.length];
                int count = 0;
                boolean certain = false;
                for (int ecu : ecus) {
                    certain |= instance.network().ecu(ecu).role() == pinnedHere;
                    if (instance.freeIndex(ecu) >= 0) {
                        free[count++] = instance.freeIndex(ecu);
                    }
                }
                if (!certain) {
                    sides.get(side).add(count == free.length ? free : Arrays.copyOf(free, count), -weight);
                }
            }
        }

        public ChannelLoad build() {
            SubsetFunction onA = sides.get(0).build();
            return new ChannelLoad(onA, sides.size() == 1 ? onA : sides.get(1).build());
        }
    }
}
