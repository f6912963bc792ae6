package org.flexslot.formats.fibex;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Frame;

/** What FIBEX has no place for, in MANUFACTURER-EXTENSION elements that other tools pass over. */
final class Extension {
    /** A signal's timing and fault tolerance. Release 0.1.0 wrote the receivers here for every signal, and no period. */
    static final String REQUIREMENTS = "REQUIREMENTS";

    /** Marks a PDU as a message, with its own sender, timing and groups, as against what a frame happens to hold. */
    static final String MESSAGE = "MESSAGE";

    static final String GROUP = "SIGNAL-GROUP";
    static final String PIN = "PIN";

    /** The flags of a frame triggering that are set, and the parameters that only AUTOSAR has. */
    static final String SETTINGS = "SETTINGS";

    /** The ECUs that take a frame whole, and have no use for this signal in it. */
    static final String IGNORED_BY = "IGNORED-BY";

    /** Starts the ids of what flexslot adds to another tool's file. */
    static final String ID_PREFIX = "flexslot_";

    private Extension() {}

    /** Leaves the element open for attributes. */
    static XmlOut open(XmlOut xml, String element) throws XMLStreamException {
        return xml.open("fx:MANUFACTURER-EXTENSION").open("flexslot:" + element);
    }

    static void write(XmlOut xml, Map<String, String> notes) throws XMLStreamException {
        for (Map.Entry<String, String> note : notes.entrySet()) {
            xml.attribute(note.getKey(), note.getValue());
        }
    }

    /** Nothing at all if there are none. */
    static void writeAutosarOnly(XmlOut xml, Map<String, String> parameters) throws XMLStreamException {
        List<String> keys = parameters.keySet().stream()
                .filter(key -> key.startsWith(ProtocolParameters.AUTOSAR_ONLY))
                .toList();
        if (!keys.isEmpty()) {
            open(xml, SETTINGS);
            for (String key : keys) {
                xml.attribute(
                        key.substring(ProtocolParameters.AUTOSAR_ONLY.length()), parameters.getOrDefault(key, ""));
            }
            xml.close(2);
        }
    }

    /** The parameters of a cluster or a controller, with those that {@link #writeAutosarOnly} has noted. */
    static Map<String, String> parametersOf(Element entity) {
        Map<String, String> parameters = entity.parameters();
        entity.child("MANUFACTURER-EXTENSION")
                .flatMap(notes -> notes.child(SETTINGS))
                .ifPresent(settings -> new TreeMap<>(settings.attributes())
                        .forEach((name, value) -> parameters.put(ProtocolParameters.AUTOSAR_ONLY + name, value)));
        return parameters;
    }

    /** FIBEX has no published element for these, so any that is named like one counts, and is set or is not empty. */
    static Set<Frame.Flag> flagsOf(Element entity) {
        Set<Frame.Flag> flags = EnumSet.noneOf(Frame.Flag.class);
        for (Element child : entity.children()) {
            if (child.name().contains("PREAMBLE")
                    && !child.text().matches("(?i)false|0|none")
                    && child.child("NONE").isEmpty()
                    && !(child.text().isEmpty() && child.children().isEmpty())) {
                flags.add(Frame.Flag.PREAMBLE);
            } else if (child.name().equals(SETTINGS)) {
                Stream.of(Frame.Flag.values())
                        .filter(flag -> child.attributes().containsKey(attributeOf(flag)))
                        .forEach(flags::add);
            } else if (child.name().endsWith("EXTENSION")) {
                flags.addAll(flagsOf(child));
            }
        }
        return flags;
    }

    static String attributeOf(Frame.Flag flag) {
        return flag.name().replace('_', '-');
    }

    static List<String> ids(String list) {
        return list.isBlank() ? List.of() : List.of(list.strip().split(" +", -1));
    }
}
