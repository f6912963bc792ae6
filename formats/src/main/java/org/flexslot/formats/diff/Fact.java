package org.flexslot.formats.diff;

import java.util.Collection;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One statement about a network.
 *
 * @param owner the line of the overview that it belongs to
 * @param item the signal that it is about; empty if it is about its owner
 * @param label what to call it on that line, where the aspect does not say
 * @param nodes those whose software holds it
 */
record Fact(Aspect aspect, Owner owner, String item, String label, String value, Collection<String> nodes) {
    /** The whole bus, an ECU or a PDU, in the order in which the overview lists them. */
    enum Kind {
        BUS,
        ECU,
        PDU
    }

    record Owner(Kind kind, String name, String sender) {
        static final Owner BUS = new Owner(Kind.BUS, "", "");

        static Owner ecu(String name) {
            return new Owner(Kind.ECU, name, name);
        }
    }

    /** What is said twice of one subject, such as two places, makes one value in any order. */
    Fact and(Fact other) {
        String both = Stream.concat(Pattern.compile("; ").splitAsStream(value), Stream.of(other.value))
                .distinct()
                .sorted()
                .collect(Collectors.joining("; "));
        return new Fact(
                aspect,
                owner,
                item,
                label,
                both,
                Stream.concat(nodes.stream(), other.nodes.stream()).distinct().toList());
    }
}
