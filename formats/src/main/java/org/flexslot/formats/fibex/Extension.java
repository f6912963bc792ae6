package org.flexslot.formats.fibex;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongBiFunction;
import javax.xml.stream.XMLStreamException;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SendTypes;
import org.flexslot.model.database.Timing;

/** What FIBEX has no place for, in MANUFACTURER-EXTENSION elements that other tools pass over. */
final class Extension {
    /** Of a signal. Release 0.1.0 wrote the receivers here for every signal, and no period. */
    static final String REQUIREMENTS = "REQUIREMENTS";

    /** Of a PDU that is more than the sum of its signals. */
    static final String MESSAGE = "MESSAGE";

    static final String GROUP = "SIGNAL-GROUP";
    static final String PIN = "PIN";

    private Extension() {}

    /** Leaves the element open for attributes. */
    static XmlOut open(XmlOut xml, String element) throws XMLStreamException {
        return xml.open("fx:MANUFACTURER-EXTENSION").open("flexslot:" + element);
    }

    static void write(XmlOut xml, Timing timing) throws XMLStreamException {
        xml.attribute("PERIOD", Long.toString(Math.max(0, timing.period())));
        if (timing.release() != 0) {
            xml.attribute("RELEASE", Long.toString(timing.release()));
        }
        if (timing.deadline() != Timing.NO_DEADLINE) {
            xml.attribute("DEADLINE", Long.toString(timing.deadline()));
        }
        if (timing.leastGap() != 0) {
            xml.attribute("LEAST-GAP", Long.toString(timing.leastGap()));
        }
        if (timing.sendType() != Timing.SendType.UNSTATED) {
            xml.attribute("SEND-TYPE", timing.sendType().name());
        }
    }

    /** What the attributes leave out is as in {@code otherwise}. */
    static Timing timing(Map<String, String> attributes, Timing otherwise, int line, FibexNumbers numbers) {
        ToLongBiFunction<String, Long> micros = (name, absent) -> attributes.containsKey(name)
                ? numbers.parse(
                        name,
                        attributes.get(name),
                        line,
                        text -> Quantities.micros(text, "us", Quantities.Dot.DECIMAL),
                        absent)
                : absent;
        Timing rest = attributes.containsKey("PERIOD") ? Timing.NONE : otherwise;
        return new Timing(
                micros.applyAsLong("PERIOD", rest.period()),
                micros.applyAsLong("RELEASE", rest.release()),
                micros.applyAsLong("DEADLINE", rest.deadline()),
                micros.applyAsLong("LEAST-GAP", rest.leastGap()),
                Optional.ofNullable(attributes.get("SEND-TYPE"))
                        .flatMap(SendTypes::of)
                        .orElse(rest.sendType()));
    }

    static List<String> ids(String list) {
        return list.isBlank() ? List.of() : List.of(list.strip().split(" +", -1));
    }
}
