package org.flexslot.model.check;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Node;

/** Whether a bus can start: that takes two cold-start nodes in each variant. */
public final class StartUp {
    private StartUp() {}

    /** The variants that cannot, by index. */
    public static List<Integer> stalled(Database bus) {
        return IntStream.range(0, bus.variantCount())
                .filter(variant -> bus.nodes().stream()
                                .filter(node -> Database.includes(node.variants(), variant))
                                .filter(node -> node.keySlot()
                                        .filter(Node.KeySlotUse::coldStart)
                                        .isPresent())
                                .count()
                        < 2)
                .boxed()
                .toList();
    }

    /** The same in words. */
    public static Optional<String> problem(Database bus) {
        List<Integer> stalled = stalled(bus);
        if (stalled.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                bus.variants().isEmpty()
                        ? "fewer than two sync ECUs are on the bus, so it cannot start."
                        : "fewer than two sync ECUs are fitted in the variant(s) "
                                + Errors.some(stalled.stream()
                                        .map(bus.variants()::get)
                                        .toList()) + ", so their bus cannot start.");
    }
}
