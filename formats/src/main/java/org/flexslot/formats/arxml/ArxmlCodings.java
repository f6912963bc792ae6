package org.flexslot.formats.arxml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.xml.CompuScales;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.database.Coding;

/** Reads what an I-signal's bits mean, from the I-signal, its system signal or, in 3.x, that one's data type. */
final class ArxmlCodings {
    private final ArxmlModel model;
    private final Map<Entity, CompuScales> methods = new HashMap<>();

    /** The signals whose start value is no single number. */
    final List<String> oddStartValues = new ArrayList<>();

    final List<String> lostLabels = new ArrayList<>();

    ArxmlCodings(ArxmlModel model) {
        this.model = model;
    }

    Coding of(Entity signal, Optional<Entity> system, Coding.ByteOrder order) {
        Optional<Entity> type = system.flatMap(found -> model.first(found, "DATA-TYPE-REF"));
        List<Entity> holders = Stream.of(Optional.of(signal), system, type)
                .flatMap(Optional::stream)
                .toList();
        Function<String, Optional<Entity>> find = reference -> holders.stream()
                .flatMap(holder -> model.first(holder, reference).stream())
                .findFirst();
        Optional<Entity> method = find.apply("COMPU-METHOD-REF");
        CompuScales scales = methods.computeIfAbsent(
                method.orElse(signal), found -> new CompuScales(found.scope().numbers(), found.element()));
        if (scales.hasLostLabels()) {
            lostLabels.add(signal.shortName());
        }
        String unit = method.flatMap(found -> model.first(found, "UNIT-REF"))
                .or(() -> find.apply("UNIT-REF"))
                .map(found ->
                        found.element().child("DISPLAY-NAME").map(Element::text).orElse(found.shortName()))
                .orElse("");
        return new Coding(
                type(find.apply("BASE-TYPE-REF"), type),
                order,
                unit,
                scales.scales(),
                scales.labels(),
                find.apply("DATA-CONSTR-REF")
                        .map(constraint -> limits(constraint.element(), scales))
                        .orElse(List.of()),
                startValue(signal, holders));
    }

    private static Coding.Type type(Optional<Entity> base, Optional<Entity> legacy) {
        String encoding = base.flatMap(found -> found.element().first("BASE-TYPE-ENCODING"))
                .map(Element::text)
                .orElse("");
        if (encoding.startsWith("IEEE")
                || legacy.filter(found -> found.kind().equals("REAL-TYPE")).isPresent()) {
            return Coding.Type.FLOAT;
        }
        boolean isSigned = legacy.filter(
                        found -> found.element().text("LOWER-LIMIT").startsWith("-"))
                .isPresent();
        return isSigned ? Coding.Type.SIGNED : Coding.Type.ofEncoding(encoding).orElse(Coding.Type.UNSIGNED);
    }

    private static List<Coding.Limit> limits(Element constraint, CompuScales scales) {
        List<Coding.Limit> limits = new ArrayList<>();
        for (Element rule : constraint.all("DATA-CONSTR-RULE").stream()
                .flatMap(each -> each.children().stream())
                .toList()) {
            boolean physical = rule.name().equals("PHYS-CONSTRS");
            if (!scales.range(rule).equals(Coding.Range.ALL)) {
                limits.add(new Coding.Limit(physical, scales.range(rule), ""));
            }
            rule.all("SCALE-CONSTR")
                    .forEach(part -> limits.add(new Coding.Limit(
                            physical,
                            scales.range(part),
                            part.attribute("VALIDITY").replaceFirst("^VALID$", ""))));
        }
        return limits;
    }

    private Optional<BigDecimal> startValue(Entity signal, List<Entity> holders) {
        Optional<Element> value = signal.element()
                .child("INIT-VALUE")
                .map(stated -> model.follow(signal, stated, "CONSTANT-REF").stream()
                        .findFirst()
                        .map(Entity::element)
                        .orElse(stated))
                .or(() -> holders.stream()
                        .flatMap(holder -> model.first(holder, "INIT-VALUE-REF").stream())
                        .findFirst()
                        .map(Entity::element));
        List<Element> numbers = value.map(stated -> stated.all("VALUE")).orElse(List.of());
        try {
            if (numbers.size() == 1) {
                String text = numbers.get(0).text();
                return Optional.of(
                        text.matches("(?i)true|false")
                                ? BigDecimal.valueOf(Entity.isTrue(text) ? 1 : 0)
                                : Quantities.number(Entity.decimal(text)));
            }
        } catch (IllegalArgumentException e) {
            // A start value that is no number costs only the warning below.
        }
        value.ifPresent(odd -> oddStartValues.add(signal.shortName()));
        return Optional.empty();
    }
}
