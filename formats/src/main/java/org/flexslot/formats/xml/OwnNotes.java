package org.flexslot.formats.xml;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongBiFunction;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SendTypes;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Bus;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** What flexslot notes in its exports for itself, where the formats have no place for it. Other tools pass over it. */
public final class OwnNotes {
    /** The target of the processing instruction that holds the notes on a whole file. */
    public static final String TARGET = "flexslot";

    /** Marks a PDU; see {@link org.flexslot.model.database.Pdu#isProtected}. */
    public static final String PROTECTED = "PROTECTED";

    /** Marks a signal that the ECU which houses the gateway takes for itself. Ports cannot tell that from forwarding. */
    public static final String READ_BY_GATEWAY = "READ-BY-GATEWAY";

    private OwnNotes() {}

    /** The notes on a whole file. Takes the variant's name where the format has no other place for it. */
    public static String of(Bus bus, String variant) {
        Profile profile = bus.profile();
        return "byte-order=" + (bus.bigEndian() ? "big" : "little")
                + (bus.payloadBits() % 16 == 0 ? "" : " payload-bits=" + bus.payloadBits())
                + (profile.gateway().host().isEmpty() ? "" : " housed=yes")
                + (profile.isExistingBus() ? " extends=yes" : "")
                + encoded("variant", variant) + encoded("settings", String.join("\n", ProfileSettings.lines(profile)));
    }

    private static String encoded(String key, String text) {
        return text.isEmpty() ? "" : " " + key + "=" + URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    /** The notes on the whole file if the reader stands at their instruction, and otherwise none. */
    public static Map<String, String> at(XMLStreamReader xml) throws XMLStreamException {
        if (xml.getEventType() != XMLStreamConstants.PROCESSING_INSTRUCTION
                || !xml.getPITarget().equals(TARGET)) {
            return Map.of();
        }
        Map<String, String> notes = new HashMap<>();
        try {
            Pattern.compile("\\s+")
                    .splitAsStream(xml.getPIData().strip())
                    .map(note -> note.split("=", 2))
                    .forEach(note ->
                            notes.put(note[0], URLDecoder.decode(note[note.length - 1], StandardCharsets.UTF_8)));
        } catch (IllegalArgumentException e) {
            throw new XMLStreamException("the flexslot instruction is damaged", e);
        }
        return notes;
    }

    /** Takes the profile from a file's notes. */
    public static void state(Map<String, String> notes, Source source, Path file) {
        notes.getOrDefault("settings", "")
                .lines()
                .forEach(line -> source.stated().setLine(line, file));
        if (notes.containsKey("byte-order") && !notes.containsKey("extends")) {
            source.markAsOwnDesign();
        }
    }

    /** Its timing, and what else is asked of its transport. */
    public static Map<String, String> of(Signal signal, Cluster cluster) {
        Map<String, String> notes = of(signal.timing());
        if (signal.faultTolerant()) {
            notes.put("FAULT-TOLERANT", "true");
        }
        if (signal.receivers().contains(cluster.gateway())) {
            notes.put(READ_BY_GATEWAY, "true");
        }
        return notes;
    }

    public static Map<String, String> of(Timing timing) {
        Map<String, String> notes = new LinkedHashMap<>();
        notes.put("PERIOD", Long.toString(Math.max(0, timing.period())));
        if (timing.release() != 0) {
            notes.put("RELEASE", Long.toString(timing.release()));
        }
        if (timing.deadline() != Timing.NO_DEADLINE) {
            notes.put("DEADLINE", Long.toString(timing.deadline()));
        }
        if (timing.leastGap() != 0) {
            notes.put("LEAST-GAP", Long.toString(timing.leastGap()));
        }
        if (timing.sendType() != Timing.SendType.UNSTATED) {
            notes.put("SEND-TYPE", timing.sendType().name());
        }
        return notes;
    }

    /** What the attributes leave out is as in {@code otherwise}. */
    public static Timing timing(Map<String, String> attributes, Timing otherwise, int line, XmlNumbers numbers) {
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
}
