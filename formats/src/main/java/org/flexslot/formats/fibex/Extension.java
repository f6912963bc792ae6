package org.flexslot.formats.fibex;

import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.database.Timing;

/** What FIBEX has no place for, in MANUFACTURER-EXTENSION elements that other tools pass over. */
final class Extension {
    /** A signal's timing and fault tolerance. Release 0.1.0 wrote the receivers here for every signal, and no period. */
    static final String REQUIREMENTS = "REQUIREMENTS";

    /** Marks a PDU as a message, with its own sender, timing and groups, as against what a frame happens to hold. */
    static final String MESSAGE = "MESSAGE";

    static final String GROUP = "SIGNAL-GROUP";
    static final String PIN = "PIN";

    private Extension() {}

    /** Leaves the element open for attributes. */
    static XmlOut open(XmlOut xml, String element) throws XMLStreamException {
        return xml.open("fx:MANUFACTURER-EXTENSION").open("flexslot:" + element);
    }

    static void write(XmlOut xml, Timing timing) throws XMLStreamException {
        for (Map.Entry<String, String> note : OwnNotes.of(timing).entrySet()) {
            xml.attribute(note.getKey(), note.getValue());
        }
    }

    static List<String> ids(String list) {
        return list.isBlank() ? List.of() : List.of(list.strip().split(" +", -1));
    }
}
