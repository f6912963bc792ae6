package org.flexslot.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * Rule P6: the message buffers that the nodes have. 0 stands for no limit.
 *
 * @param usual those of a node that is not listed
 * @param reuse whether one buffer serves all frames of a slot
 */
public record BufferLimits(int usual, List<OfNode> listed, boolean reuse) {
    public static final BufferLimits NONE = new BufferLimits(0, List.of(), true);

    public record OfNode(String node, int buffers) {}

    public BufferLimits {
        listed = List.copyOf(listed);
    }

    public boolean areLimited() {
        return usual > 0 || !listed.isEmpty();
    }

    /** The largest int if there is no limit. */
    public int of(String node) {
        int limit = listed.stream()
                .filter(own -> own.node().equalsIgnoreCase(node))
                .mapToInt(OfNode::buffers)
                .findFirst()
                .orElse(usual);
        return limit == 0 ? Integer.MAX_VALUE : limit;
    }

    /** The same limits, but for these nodes. */
    public BufferLimits with(List<OfNode> changed) {
        Stream<OfNode> others = listed.stream()
                .filter(own -> changed.stream().noneMatch(other -> other.node().equalsIgnoreCase(own.node())));
        return new BufferLimits(usual, Stream.concat(others, changed.stream()).toList(), reuse);
    }
}
