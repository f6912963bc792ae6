package org.flexslot.formats.arxml;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.formats.patch.Tag;
import org.flexslot.model.database.SignalInstance;

/**
 * A signal or a signal group in a PDU of a file that is being extended.
 *
 * @param holder the PDU itself, or a page or a payload within it
 */
record SignalMapping(Tag holder, Tag mapping, Tag signal) {
    private static final int DEEPEST = 8;

    /** A container's PDUs have no fixed places, and are left out. */
    static List<SignalMapping> in(Tag pdu, ArxmlTree tree) {
        return in(pdu, tree, 0).toList();
    }

    private static Stream<SignalMapping> in(Tag pdu, ArxmlTree tree, int depth) {
        Stream<SignalMapping> own = pdu.all("I-SIGNAL-TO-I-PDU-MAPPING").stream()
                .flatMap(mapping -> Stream.of("I-SIGNAL-REF", "I-SIGNAL-GROUP-REF")
                        .flatMap(reference -> tree.follow(mapping, reference).stream())
                        .map(signal -> new SignalMapping(pdu, mapping, signal)));
        Stream<Tag> parts = Stream.concat(Stream.of(pdu), tree.follow(pdu, "PAYLOAD-REF").stream())
                .flatMap(outer -> tree.follow(outer, "I-PDU-REF").stream());
        return depth == DEEPEST ? own : Stream.concat(own, parts.distinct().flatMap(part -> in(part, tree, depth + 1)));
    }

    boolean isGroup() {
        return signal.name().equals("I-SIGNAL-GROUP");
    }

    /**
     * Those of one signal: one, or one for each page that it is on. Pages may have different signals at one position, and the
     * bus knows those under their names, perhaps with more around them.
     */
    static List<SignalMapping> of(SignalInstance at, String name, List<SignalMapping> all, ArxmlTree tree) {
        List<SignalMapping> there = all.stream()
                .filter(each -> !each.isGroup() && ArxmlTree.number(each.mapping, "START-POSITION") == at.position())
                .toList();
        return there.size() < 2
                ? there
                : there.stream()
                        .filter(each -> name.contains(ArxmlTree.name(each.signal)))
                        .max(Comparator.comparingInt(
                                each -> ArxmlTree.name(each.signal).length()))
                        .map(best -> there.stream()
                                .filter(each -> each.equals(best)
                                        || (at.selection().isEmpty() && !each.holder.equals(best.holder))
                                        || tree.follow(each.signal, "SYSTEM-SIGNAL-REF")
                                                .equals(tree.follow(best.signal, "SYSTEM-SIGNAL-REF")))
                                .toList())
                        .orElse(List.of());
    }
}
