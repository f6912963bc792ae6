package org.flexslot.model.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;

/** The message buffers that a node needs in its busiest variant: one for each slot with reuse, else for each triggering. */
public record BufferUse(String node, int withReuse, int withoutReuse) {
    /** In the order of the nodes. */
    public static List<BufferUse> of(Database bus) {
        Map<String, Integer> indices = bus.nodeIndices();
        int[][] triggerings = new int[bus.variantCount()][indices.size()];
        BitSet[][] slots = new BitSet[bus.variantCount()][indices.size()];
        Arrays.stream(slots).forEach(byNode -> Arrays.setAll(byNode, node -> new BitSet()));
        for (Frame frame : bus.frames()) {
            int[] variants = bus.variantsOf(frame.variants()).toArray();
            for (int user = frame.readers().contains(frame.sender()) ? 0 : -1;
                    user < frame.readers().size();
                    user++) {
                Integer node =
                        indices.get(user < 0 ? frame.sender() : frame.readers().get(user));
                for (int v = 0; v < variants.length && node != null; v++) {
                    for (FrameTiming timing : frame.timings()) {
                        triggerings[variants[v]][node]++;
                        slots[variants[v]][node].set(
                                2 * Math.max(0, timing.slot()) + frame.channel().index());
                    }
                }
            }
        }
        return IntStream.range(0, indices.size())
                .mapToObj(node -> new BufferUse(
                        bus.nodes().get(node).name(),
                        Arrays.stream(slots)
                                .mapToInt(byNode -> byNode[node].cardinality())
                                .max()
                                .orElse(0),
                        Arrays.stream(triggerings)
                                .mapToInt(byNode -> byNode[node])
                                .max()
                                .orElse(0)))
                .toList();
    }

    public boolean exceeds(Profile profile) {
        return needed(profile) > profile.buffers().of(node);
    }

    public int needed(Profile profile) {
        return profile.buffers().reuse() ? withReuse : withoutReuse;
    }
}
