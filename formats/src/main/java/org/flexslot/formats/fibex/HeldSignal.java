package org.flexslot.formats.fibex;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.formats.patch.Tag;

/**
 * A signal instance in a file that is being extended.
 *
 * @param position counted from the outermost PDU
 */
record HeldSignal(Tag instance, Tag signal, int position) {
    private static final int DEEPEST = 8;

    /** Those of a PDU and its parts, or of a frame that holds signals itself. */
    static List<HeldSignal> in(Tag container, FibexTree tree) {
        return in(container, tree, 0, 0).toList();
    }

    private static Stream<HeldSignal> in(Tag container, FibexTree tree, int start, int depth) {
        Stream<HeldSignal> own = container.all("SIGNAL-INSTANCE").stream()
                .flatMap(instance -> tree.follow(instance, "SIGNAL-REF").stream()
                        .map(signal ->
                                new HeldSignal(instance, signal, start + FibexTree.number(instance, "BIT-POSITION"))));
        Stream<HeldSignal> inParts = container
                .descendants()
                .filter(part -> part.name().matches("(STATIC|DYNAMIC)-PART") && depth < DEEPEST)
                .flatMap(part -> {
                    int position = part.all("SEGMENT-POSITION").stream()
                            .findFirst()
                            .map(segment -> FibexTree.number(segment, "BIT-POSITION")
                                    & (segment.text("IS-HIGH-LOW-BYTE-ORDER").matches("true|1") ? ~7 : -1))
                            .orElse(0);
                    return part.all("PDU-REF").stream()
                            .flatMap(reference -> tree.at(reference).stream())
                            .flatMap(inner -> in(inner, tree, start + position, depth + 1));
                });
        return Stream.concat(own, inParts);
    }

    /** Those of one signal. Pages may have different ones at a position, and the bus knows those by name, perhaps with more around it. */
    static List<HeldSignal> of(int position, String name, List<HeldSignal> all) {
        List<HeldSignal> there =
                all.stream().filter(each -> each.position == position).toList();
        return there.size() < 2
                ? there
                : there.stream()
                        .filter(each -> name.contains(FibexTree.name(each.signal)))
                        .max(Comparator.comparingInt(
                                each -> FibexTree.name(each.signal).length()))
                        .map(best -> there.stream()
                                .filter(each -> each.signal.equals(best.signal))
                                .toList())
                        .orElse(List.of());
    }
}
