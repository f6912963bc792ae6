package org.flexslot.formats.fibex;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.xml.stream.XMLStreamException;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Signal;
import org.jspecify.annotations.Nullable;

/** The distinct codings and units of a database. Signals with the same one share it. */
final class CodingSection {
    /** A coding without what belongs to the signal or its instance. */
    private record Key(
            int bits,
            Coding.Type type,
            String unit,
            List<Coding.Scale> scales,
            List<Coding.Label> labels,
            List<Coding.Limit> limits) {}

    private final List<Key> codings = new ArrayList<>();
    private final int[] bySignal;

    CodingSection(List<Signal> signals) {
        bySignal = new int[signals.size()];
        Map<Key, Integer> known = new HashMap<>();
        Map<Integer, Integer> rawByLength = new HashMap<>();
        for (int s = 0; s < bySignal.length; s++) {
            Signal signal = signals.get(s);
            Coding coding = signal.coding();
            Function<Integer, Integer> find = bits -> known.computeIfAbsent(
                    new Key(bits, coding.type(), coding.unit(), coding.scales(), coding.labels(), coding.limits()),
                    key -> {
                        codings.add(key);
                        return codings.size() - 1;
                    });
            bySignal[s] = coding.equals(Coding.RAW)
                    ? rawByLength.computeIfAbsent(signal.bits(), find)
                    : find.apply(signal.bits());
        }
    }

    String idOf(int signal) {
        return "Coding" + (bySignal[signal] + 1);
    }

    /** Writes the codings and units that these signals use. */
    void write(XmlOut xml, List<Integer> signals) throws XMLStreamException {
        BitSet used = new BitSet();
        signals.forEach(signal -> used.set(bySignal[signal]));
        Map<String, String> units = new LinkedHashMap<>();
        used.stream()
                .mapToObj(c -> codings.get(c).unit())
                .filter(unit -> !unit.isEmpty())
                .forEach(unit -> units.putIfAbsent(unit, "Unit" + (units.size() + 1)));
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
        xml.line()
                .list(
                        "fx:CODINGS",
                        used.stream().boxed().toList(),
                        c -> writeCoding(xml, "Coding" + (c + 1), codings.get(c), units));
        xml.close();
    }

    private static void writeCoding(XmlOut xml, String id, Key coding, Map<String, String> units)
            throws XMLStreamException {
        xml.entity("fx:CODING", id)
                .value("ho:SHORT-NAME", id)
                .open("ho:CODED-TYPE")
                .attribute("CATEGORY", "STANDARD-LENGTH-TYPE")
                .attribute("ho:BASE-DATA-TYPE", baseType(coding));
        if (coding.type() != Coding.Type.UNSIGNED) {
            xml.attribute(
                    "ENCODING",
                    switch (coding.type()) {
                        case SIGNED -> "SIGNED";
                        case FLOAT -> "IEEE-FLOATING-TYPE";
                        case TRUTH_VALUE -> "BIT";
                        default -> coding.type().encoding();
                    });
        }
        xml.value("ho:BIT-LENGTH", coding.bits()).close();
        boolean isScaled = !coding.scales().isEmpty()
                || !coding.unit().isEmpty()
                || !coding.limits().isEmpty();
        if (isScaled || !coding.labels().isEmpty()) {
            xml.open("ho:COMPU-METHODS");
            if (isScaled) {
                writeScales(xml, id, coding, units.get(coding.unit()));
            }
            if (!coding.labels().isEmpty()) {
                writeLabels(xml, id, coding.labels());
            }
            xml.close();
        }
        xml.close();
    }

    private static void writeScales(XmlOut xml, String id, Key coding, @Nullable String unit)
            throws XMLStreamException {
        List<Coding.Scale> scales = coding.scales().isEmpty()
                ? List.of(new Coding.Scale(
                        Coding.Range.ALL, List.of(BigDecimal.ZERO, BigDecimal.ONE), List.of(BigDecimal.ONE)))
                : coding.scales();
        String category = (scales.size() > 1 ? "SCALE-" : "")
                + (scales.stream().allMatch(Coding.Scale::isLinear) ? "LINEAR" : "RAT-FUNC");
        xml.open("ho:COMPU-METHOD").value("ho:SHORT-NAME", id + "_Scale").value("ho:CATEGORY", category);
        if (unit != null) {
            xml.reference("ho:UNIT-REF", unit);
        }
        for (boolean physical : List.of(true, false)) {
            xml.list(
                    physical ? "ho:PHYS-CONSTRS" : "ho:INTERNAL-CONSTRS",
                    coding.limits().stream()
                            .filter(limit -> limit.physical() == physical)
                            .toList(),
                    limit -> {
                        xml.open("ho:SCALE-CONSTR");
                        if (!limit.validity().isEmpty()) {
                            xml.attribute("VALIDITY", limit.validity());
                        }
                        writeRange(xml, limit.range()).close();
                    });
        }
        xml.open("ho:COMPU-INTERNAL-TO-PHYS").list("ho:COMPU-SCALES", scales, scale -> {
            xml.open("ho:COMPU-SCALE");
            if (!scale.raw().equals(Coding.Range.ALL)) {
                writeRange(xml, scale.raw());
            }
            xml.open("ho:COMPU-RATIONAL-COEFFS");
            xml.list("ho:COMPU-NUMERATOR", scale.numerator(), value -> xml.value("ho:V", value));
            xml.list("ho:COMPU-DENOMINATOR", scale.denominator(), value -> xml.value("ho:V", value));
            xml.close(2);
        });
        xml.close(2);
    }

    private static void writeLabels(XmlOut xml, String id, List<Coding.Label> labels) throws XMLStreamException {
        xml.open("ho:COMPU-METHOD")
                .value("ho:SHORT-NAME", id + "_Values")
                .value("ho:CATEGORY", "TEXTTABLE")
                .open("ho:COMPU-INTERNAL-TO-PHYS")
                .list(
                        "ho:COMPU-SCALES",
                        labels,
                        label -> writeRange(xml.open("ho:COMPU-SCALE"), label.raw())
                                .open("ho:COMPU-CONST")
                                .value("ho:VT", label.text())
                                .close(2));
        xml.close(2);
    }

    private static XmlOut writeRange(XmlOut xml, Coding.Range range) throws XMLStreamException {
        writeEnd(xml.open("ho:LOWER-LIMIT"), range.lower(), range.lowerOpen());
        writeEnd(xml.open("ho:UPPER-LIMIT"), range.upper(), range.upperOpen());
        return xml;
    }

    private static void writeEnd(XmlOut xml, Optional<BigDecimal> value, boolean open) throws XMLStreamException {
        if (value.isEmpty() || open) {
            xml.attribute("INTERVAL-TYPE", value.isEmpty() ? "INFINITE" : "OPEN");
        }
        xml.text(value.orElse(BigDecimal.ZERO)).close();
    }

    private static String baseType(Key coding) {
        if (coding.bits() > Long.SIZE) {
            return "A_BYTEFIELD";
        }
        int width = Math.max(8, Integer.highestOneBit(2 * coding.bits() - 1));
        return coding.type() == Coding.Type.FLOAT
                ? "A_FLOAT" + Math.max(32, width)
                : (coding.type().isSigned() ? "A_INT" : "A_UINT") + width;
    }
}
