package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexslot.formats.xml.CompuScales;
import org.flexslot.formats.xml.Element;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Names;

/** Reads a CODING with all its methods. */
final class CodingReader {

    private final XmlNumbers numbers;

    CodingReader(XmlNumbers numbers) {
        this.numbers = numbers;
    }

    FibexFile.Coded read(Element coding) {
        Element type = coding.child("CODED-TYPE").orElse(coding);
        int bits = numbers.integer(type, type.child("BIT-LENGTH").isPresent() ? "BIT-LENGTH" : "MAX-LENGTH", 0, 0);
        CompuScales scales = new CompuScales(numbers, coding);
        List<Coding.Limit> limits = new ArrayList<>();
        for (boolean physical : List.of(true, false)) {
            for (Element group : coding.all(physical ? "PHYS-CONSTRS" : "INTERNAL-CONSTRS")) {
                for (Element limit : group.all("SCALE-CONSTR")) {
                    String validity = limit.attribute("VALIDITY");
                    limits.add(new Coding.Limit(
                            physical, scales.range(limit), validity.equals("VALID") ? "" : Names.clean(validity)));
                }
            }
        }
        String unit = coding.first("UNIT-REF")
                .map(reference -> reference.attribute("ID-REF"))
                .orElse("");
        return new FibexFile.Coded(
                bits,
                scales.hasLostLabels(),
                new Coding(
                        type(type),
                        Coding.ByteOrder.ANY,
                        unit,
                        scales.scales(),
                        scales.labels(),
                        limits.stream().distinct().toList(),
                        Optional.empty()));
    }

    /** Tools state the type by the base type, by the encoding, or by both. */
    private static Coding.Type type(Element type) {
        String base = type.attribute("BASE-DATA-TYPE");
        String encoding = type.attribute("ENCODING");
        if (base.startsWith("A_FLOAT") || encoding.startsWith("IEEE")) {
            return Coding.Type.FLOAT;
        }
        boolean isSigned = encoding.equals("SIGNED") || (base.startsWith("A_INT") && !encoding.equals("UNSIGNED"));
        return Coding.Type.ofEncoding(encoding.equals("BIT") ? Coding.Type.TRUTH_VALUE.encoding() : encoding)
                .orElse(isSigned ? Coding.Type.SIGNED : Coding.Type.UNSIGNED);
    }
}
