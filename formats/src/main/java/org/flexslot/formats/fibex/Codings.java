package org.flexslot.formats.fibex;

import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.flexslot.model.Coding;
import org.flexslot.model.problem.Transmission;

/** The distinct codings and units of a file. Signals with the same one share it. */
final class Codings {
    private record Key(int bits, Coding.Type type, double factor, double offset, String unit) {}

    private final Map<Key, String> codings = new LinkedHashMap<>();
    private final Map<String, String> units = new LinkedHashMap<>();

    String idOf(Transmission signal) {
        Coding coding = signal.coding();
        if (!coding.unit().isEmpty()) {
            units.computeIfAbsent(coding.unit(), unit -> "Unit" + (units.size() + 1));
        }
        return codings.computeIfAbsent(
                new Key(signal.bits(), coding.type(), coding.factor(), coding.offset(), coding.unit()),
                key -> "Coding" + (codings.size() + 1));
    }

    void write(XmlOut xml) throws XMLStreamException {
        xml.line().open("fx:PROCESSING-INFORMATION");
        if (!units.isEmpty()) {
            xml.line().open("ho:UNIT-SPEC").open("ho:UNITS");
            for (Map.Entry<String, String> unit : units.entrySet()) {
                xml.entity("ho:UNIT", unit.getValue())
                        .value("ho:SHORT-NAME", unit.getValue())
                        .value("ho:DISPLAY-NAME", unit.getKey())
                        .close();
            }
            xml.close(2);
        }
        xml.line().open("fx:CODINGS");
        for (Map.Entry<Key, String> entry : codings.entrySet()) {
            Key coding = entry.getKey();
            xml.entity("fx:CODING", entry.getValue())
                    .value("ho:SHORT-NAME", entry.getValue())
                    .open("ho:CODED-TYPE")
                    .attribute("CATEGORY", "STANDARD-LENGTH-TYPE")
                    .attribute("ho:BASE-DATA-TYPE", baseType(coding))
                    .value("ho:BIT-LENGTH", coding.bits())
                    .close();
            if (coding.factor() != 1 || coding.offset() != 0 || !coding.unit().isEmpty()) {
                writeMethod(xml, coding, entry.getValue());
            }
            xml.close();
        }
        xml.close(2);
    }

    private void writeMethod(XmlOut xml, Key coding, String id) throws XMLStreamException {
        xml.open("ho:COMPU-METHODS")
                .open("ho:COMPU-METHOD")
                .value("ho:SHORT-NAME", id + "_Linear")
                .value("ho:CATEGORY", "LINEAR");
        String unit = units.get(coding.unit());
        if (unit != null) {
            xml.reference("ho:UNIT-REF", unit);
        }
        xml.open("ho:COMPU-INTERNAL-TO-PHYS")
                .open("ho:COMPU-SCALES")
                .open("ho:COMPU-SCALE")
                .open("ho:COMPU-RATIONAL-COEFFS")
                .open("ho:COMPU-NUMERATOR")
                .value("ho:V", coding.offset())
                .value("ho:V", coding.factor())
                .close(7);
    }

    private static String baseType(Key coding) {
        if (coding.bits() > Long.SIZE) {
            return "A_BYTEFIELD";
        }
        int width = Math.max(8, Integer.highestOneBit(2 * coding.bits() - 1));
        return switch (coding.type()) {
            case UNSIGNED -> "A_UINT" + width;
            case SIGNED -> "A_INT" + width;
            case FLOAT -> "A_FLOAT" + Math.max(32, width);
        };
    }
}
