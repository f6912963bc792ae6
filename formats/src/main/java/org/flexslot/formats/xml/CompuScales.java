package org.flexslot.formats.xml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.database.Coding;

/** The scales and value tables within an element. FIBEX and ARXML write them alike. */
public final class CompuScales {
    /** For a notice on the signals of which {@link #hasLostLabels} holds. */
    public static final String LOST_LABELS =
            "signal(s) have labels under a bit mask, or for values that are no numbers, and go without those";

    private static final Pattern INFINITE = Pattern.compile("(?i)|[-+]?inf(?:inity)?|nan");

    private final XmlNumbers numbers;
    private final List<Coding.Scale> scales = new ArrayList<>();
    private final List<Coding.Label> labels = new ArrayList<>();

    private boolean hasLostLabels;

    public CompuScales(XmlNumbers numbers, Element within) {
        this.numbers = numbers;
        List<Element> parts = within.all("COMPU-INTERNAL-TO-PHYS").stream()
                .flatMap(method -> method.all("COMPU-SCALE").stream())
                .toList();
        for (Element part : parts.isEmpty() ? List.of(within) : parts) {
            if (part.first("VT").isPresent()
                    && part.child("COMPU-RATIONAL-COEFFS").isEmpty()
                    && !isPlainLabel(part)) {
                hasLostLabels = true;
                continue;
            }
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
    }

    /** A label under a mask names only some of the bits, and would mislead without it. */
    private static boolean isPlainLabel(Element part) {
        return part.child("MASK").isEmpty()
                && Stream.of("LOWER-LIMIT", "UPPER-LIMIT")
                        .flatMap(name -> part.child(name).stream())
                        .filter(CompuScales::isFinite)
                        .allMatch(CompuScales::isNumber);
    }

    private static boolean isNumber(Element limit) {
        try {
            Quantities.number(limit.text());
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Whether some labels are left out; see {@link #LOST_LABELS}. */
    public boolean hasLostLabels() {
        return hasLostLabels;
    }

    public List<Coding.Scale> scales() {
        return scales;
    }

    public List<Coding.Label> labels() {
        return labels;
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

    /** Between an element's lower and upper limit. */
    public Coding.Range range(Element parent) {
        Optional<Element> lower = parent.child("LOWER-LIMIT").filter(CompuScales::isFinite);
        Optional<Element> upper = parent.child("UPPER-LIMIT").filter(CompuScales::isFinite);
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
