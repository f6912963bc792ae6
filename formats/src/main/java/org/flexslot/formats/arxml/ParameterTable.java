package org.flexslot.formats.arxml;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.ProtocolParameters;

/** Translates FlexRay parameters between their ARXML names and units and those of a database. */
final class ParameterTable {
    /**
     * In the order of the schema: ARXML's name, then after = the database's if that differs. A trailing s marks
     * seconds, which the database has in microseconds. After ? stands the usual value of one that FIBEX 3.1 lacks.
     */
    static final ParameterTable CLUSTER = new ParameterTable("""
            ACTION-POINT-OFFSET BITs CAS-RX-LOW-MAX COLD-START-ATTEMPTS CYCLEs CYCLE-COUNT-MAX=CYCLE-COUNT-MAX?63 DETECT-NIT-ERROR?false
            DYNAMIC-SLOT-IDLE-PHASE IGNORE-AFTER-TX?0 LISTEN-NOISE MACRO-PER-CYCLE MACROTICK-DURATION=MACROTICKs
            MAX-WITHOUT-CLOCK-CORRECTION-FATAL MAX-WITHOUT-CLOCK-CORRECTION-PASSIVE MINISLOT-ACTION-POINT-OFFSET
            MINISLOT-DURATION=MINISLOT NETWORK-IDLE-TIME=N-I-T NETWORK-MANAGEMENT-VECTOR-LENGTH NUMBER-OF-MINISLOTS
            NUMBER-OF-STATIC-SLOTS OFFSET-CORRECTION-START PAYLOAD-LENGTH-STATIC SAFETY-MARGIN?0 SAMPLE-CLOCK-PERIODs
            STATIC-SLOT-DURATION=STATIC-SLOT SYMBOL-WINDOW SYMBOL-WINDOW-ACTION-POINT-OFFSET?ACTION-POINT-OFFSET
            SYNC-FRAME-ID-COUNT-MAX=SYNC-NODE-MAX TRANSMISSION-START-SEQUENCE-DURATION=T-S-S-TRANSMITTER
            WAKEUP-RX-IDLE=WAKE-UP-SYMBOL-RX-IDLE WAKEUP-RX-LOW=WAKE-UP-SYMBOL-RX-LOW
            WAKEUP-RX-WINDOW=WAKE-UP-SYMBOL-RX-WINDOW WAKEUP-TX-ACTIVE=WAKE-UP-SYMBOL-TX-LOW
            WAKEUP-TX-IDLE=WAKE-UP-SYMBOL-TX-IDLE""", ProtocolParameters::ofCluster);

    static final ParameterTable CONTROLLER = new ParameterTable("""
            ACCEPTED-STARTUP-RANGE ALLOW-HALT-DUE-TO-CLOCK ALLOW-PASSIVE-TO-ACTIVE CLUSTER-DRIFT-DAMPING DECODING-CORRECTION
            DELAY-COMPENSATION-A DELAY-COMPENSATION-B EXTERN-OFFSET-CORRECTION EXTERN-RATE-CORRECTION EXTERNAL-SYNC?
            FALL-BACK-INTERNAL? KEY-SLOT-ID KEY-SLOT-ONLY-ENABLED=SINGLE-SLOT-ENABLED KEY-SLOT-USED-FOR-START-UP
            KEY-SLOT-USED-FOR-SYNC LATEST-TX LISTEN-TIMEOUT MACRO-INITIAL-OFFSET-A MACRO-INITIAL-OFFSET-B
            MAXIMUM-DYNAMIC-PAYLOAD-LENGTH=MAX-DYNAMIC-PAYLOAD-LENGTH MICRO-INITIAL-OFFSET-A MICRO-INITIAL-OFFSET-B
            MICRO-PER-CYCLE MICROTICK-DURATION=MICROTICKs NM-VECTOR-EARLY-UPDATE? OFFSET-CORRECTION-OUT RATE-CORRECTION-OUT
            SAMPLES-PER-MICROTICK SECOND-KEY-SLOT-ID? TWO-KEY-SLOT-MODE? WAKE-UP-PATTERN""", ProtocolParameters::ofController);

    /** ARXML states the key slot in these three parameters. A database has it as a property of the node. */
    static final String KEY_SLOT = "KEY-SLOT-ID";

    static final String STARTS = "KEY-SLOT-USED-FOR-START-UP";
    static final String SYNCS = "KEY-SLOT-USED-FOR-SYNC";

    /** Flags of the ECU itself. A database has those that are set among its controller's parameters. */
    static final List<String> OF_AN_ECU = List.of("SLEEP-MODE-SUPPORTED", "WAKE-UP-OVER-BUS-SUPPORTED");

    private record Parameter(String arxml, String key, boolean isSeconds, String usual) {
        String inArxml(String value) {
            return value.matches("[-+]?\\d+(\\.\\d*)?([eE][-+]?\\d{1,2})?")
                    ? new BigDecimal(value)
                            .movePointLeft(isSeconds ? 6 : 0)
                            .stripTrailingZeros()
                            .toPlainString()
                    : value;
        }

        String usualAmong(Map<String, String> values) {
            return values.getOrDefault(usual, usual.matches("[A-Z].*") ? "" : usual);
        }
    }

    private final List<Parameter> all;

    /** The database's names, in the order that the FIBEX schema demands. */
    private final List<String> order;

    private ParameterTable(String table, Function<BusTiming, Map<String, String>> generator) {
        all = Pattern.compile("([A-Z-]+)(?:=([A-Z-]+))?(s)?(?:\\?(\\S*))?")
                .matcher(table)
                .results()
                .map(row -> new Parameter(
                        row.group(1),
                        row.group(4) != null && row.group(2) == null
                                ? ProtocolParameters.AUTOSAR_ONLY + row.group(1)
                                : Objects.requireNonNullElse(row.group(2), row.group(1)),
                        row.group(3) != null,
                        Objects.requireNonNullElse(row.group(4), "")))
                .toList();
        order = List.copyOf(generator.apply(new BusTiming(Bus.of(5000, 16), 0)).keySet());
    }

    Map<String, String> read(Entity entity) {
        Map<String, String> values = new LinkedHashMap<>(entity.notes());
        values.keySet().removeIf(key -> key.equals("NAME") || !key.matches("[A-Z][A-Z0-9-]*"));
        Element content = entity.element().first(entity.kind() + "-CONDITIONAL").orElse(entity.element());
        for (Parameter parameter : all) {
            content.child(parameter.arxml())
                    .filter(found -> !found.text().isEmpty())
                    .ifPresent(found -> {
                        String value = found.text().matches("true|false")
                                ? found.text()
                                : entity.scope()
                                        .numbers()
                                        .parse(
                                                found.name(),
                                                found.text(),
                                                found.line(),
                                                text -> parameter.isSeconds()
                                                        ? Quantities.number(text)
                                                                .movePointRight(6)
                                                        : Quantities.number(Entity.decimal(text)),
                                                BigDecimal.ONE)
                                        .stripTrailingZeros()
                                        .toPlainString();
                        if (!value.equals(parameter.usualAmong(values))) {
                            values.put(parameter.key(), value);
                        }
                    });
        }
        Map<String, String> ordered = new LinkedHashMap<>();
        Stream.concat(order.stream(), values.keySet().stream())
                .filter(values::containsKey)
                .forEach(key -> ordered.put(key, values.getOrDefault(key, "")));
        return ordered;
    }

    /** By ARXML's names, in the order of the schema, and with the usual values of those that the database lacks. */
    Map<String, String> inArxml(Map<String, String> values) {
        Map<String, String> texts = new LinkedHashMap<>();
        for (Parameter parameter : all) {
            String value = values.getOrDefault(parameter.key(), parameter.usualAmong(values));
            if (!value.isEmpty()) {
                texts.put(parameter.arxml(), parameter.inArxml(value));
            }
        }
        return texts;
    }

    /** The name and the text of one. Empty if ARXML has no element for it. */
    Optional<Map.Entry<String, String>> inArxml(String key, String value) {
        return all.stream()
                .filter(parameter -> parameter.key().equals(key))
                .findAny()
                .map(parameter -> Map.entry(parameter.arxml(), parameter.inArxml(value)));
    }

    /** In the order of the schema. */
    List<String> names() {
        return all.stream().map(Parameter::arxml).toList();
    }

    /** The parameters that ARXML has no element for, and that an export keeps as notes. */
    Map<String, String> others(Map<String, String> values) {
        Map<String, String> others = new LinkedHashMap<>(values);
        all.forEach(parameter -> others.remove(parameter.key()));
        others.keySet()
                .removeIf(key -> key.equals(ProtocolParameters.WAKE_UP_CHANNEL)
                        || key.startsWith(ProtocolParameters.AUTOSAR_ONLY));
        return others;
    }
}
