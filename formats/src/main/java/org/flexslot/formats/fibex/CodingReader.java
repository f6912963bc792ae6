package org.flexslot.formats.fibex;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Names;

/** Reads a CODING with all its methods. */
final class CodingReader {
    private static final Pattern INFINITE = Pattern.compile("(?i)|[-+]?inf(?:inity)?|nan");

    private final FibexNumbers numbers;

    CodingReader(FibexNumbers numbers) {
        this.numbers = numbers;
    }

    FibexFile.Coded read(Element coding) {
        Element type = coding.child("CODED-TYPE").orElse(coding);
        int bits = numbers.integer(type, type.child("BIT-LENGTH").isPresent() ? "BIT-LENGTH" : "MAX-LENGTH", 0, 0);
        List<Coding.Scale> scales = new ArrayList<>();
        List<Coding.Label> labels = new ArrayList<>();
        List<Element> parts = coding.all("COMPU-INTERNAL-TO-PHYS").stream()
                .flatMap(method -> method.all("COMPU-SCALE").stream())
                .toList();
        for (Element part : parts.isEmpty() ? List.of(coding) : parts) {
            Coding.Range raw = range(part);
            part.child("COMPU-RATIONAL-COEFFS").ifPresent(coefficients -> scales.add(scale(raw, coefficients)));
            Optional<Element> constant = part.child("COMPU-CONST");
            Coding.Range values = part.child("UPPER-LIMIT").isPresent()
                    ? raw
                    : new Coding.Range(raw.lower(), false, raw.lower(), false);
            constant.flatMap(value -> value.child("VT"))
                    .ifPresent(text -> labels.add(new Coding.Label(values, text.text())));
            constant.flatMap(value -> value.child("V"))
                    .ifPresent(value -> scales.add(
                            new Coding.Scale(values, List.of(numbers.number(value)), List.of(BigDecimal.ONE))));
        }
        scales.remove(
                new Coding.Scale(Coding.Range.ALL, List.of(BigDecimal.ZERO, BigDecimal.ONE), List.of(BigDecimal.ONE)));
        List<Coding.Limit> limits = new ArrayList<>();
        for (boolean physical : List.of(true, false)) {
            for (Element group : coding.all(physical ? "PHYS-CONSTRS" : "INTERNAL-CONSTRS")) {
                for (Element limit : group.all("SCALE-CONSTR")) {
                    String validity = limit.attribute("VALIDITY");
                    limits.add(new Coding.Limit(
                            physical, range(limit), validity.equals("VALID") ? "" : Names.clean(validity)));
                }
            }
        }
        String unit = coding.first("UNIT-REF")
                .map(reference -> reference.attribute("ID-REF"))
                .orElse("");
        return new FibexFile.Coded(
                bits,
                new Coding(
                        type(type),
                        Coding.ByteOrder.ANY,
                        unit,
                        scales,
                        labels,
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
        boolean isSigned = encoding.equals("SIGNED")
                || encoding.equals("2C")
                || (base.startsWith("A_INT") && !encoding.equals("UNSIGNED"));
        return isSigned ? Coding.Type.SIGNED : Coding.Type.UNSIGNED;
    }

    private Coding.Scale scale(Coding.Range raw, Element coefficients) {
        List<BigDecimal> numerator = values(coefficients, "COMPU-NUMERATOR");
        List<BigDecimal> denominator = values(coefficients, "COMPU-DENOMINATOR");
        // A lone value for all raw values is no constant: tools leave out the factor 1.
        boolean lacksFactor = numerator.isEmpty()
                || (numerator.size() == 1 && raw.equals(Coding.Range.ALL) && denominator.size() < 2);
        return new Coding.Scale(
                raw,
                lacksFactor
                        ? List.of(numerator.isEmpty() ? BigDecimal.ZERO : numerator.get(0), BigDecimal.ONE)
                        : numerator,
                denominator.stream().allMatch(value -> value.signum() == 0) ? List.of(BigDecimal.ONE) : denominator);
    }

    private List<BigDecimal> values(Element coefficients, String part) {
        return coefficients.child(part).map(found -> found.all("V")).orElse(List.of()).stream()
                .map(numbers::number)
                .toList();
    }

    private Coding.Range range(Element parent) {
        Optional<Element> lower = parent.child("LOWER-LIMIT").filter(CodingReader::isFinite);
        Optional<Element> upper = parent.child("UPPER-LIMIT").filter(CodingReader::isFinite);
        Predicate<Element> isOpen = limit -> limit.attribute("INTERVAL-TYPE").equals("OPEN");
        return new Coding.Range(
                lower.map(numbers::number),
                lower.filter(isOpen).isPresent(),
                upper.map(numbers::number),
                upper.filter(isOpen).isPresent());
    }

    private static boolean isFinite(Element limit) {
        return !limit.attribute("INTERVAL-TYPE").equals("INFINITE")
                && !INFINITE.matcher(limit.text()).matches();
    }
}
