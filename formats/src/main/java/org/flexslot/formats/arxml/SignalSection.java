package org.flexslot.formats.arxml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Signal;

/** The I-signals and system signals of a variant, with their compu methods, limits, units and base types. */
final class SignalSection {
    private record BaseType(Coding.Type type, int bits) {
        static BaseType of(Signal signal) {
            int width = Math.max(
                    signal.coding().type() == Coding.Type.FLOAT ? 32 : 8, Integer.highestOneBit(2 * signal.bits() - 1));
            return new BaseType(signal.coding().type(), signal.bits() > Long.SIZE ? (signal.bits() + 7) & ~7 : width);
        }

        String name() {
            return Names.fold(type.name()).replaceFirst("\\d$", "$0_") + bits;
        }
    }

    private final SystemContent content;
    private final Database database;
    private final ArxmlOut xml;
    private final Map<String, String> units = new TreeMap<>();
    private final SortedSet<BaseType> types = new TreeSet<>(Comparator.comparing(BaseType::name));
    private final SortedSet<Integer> used = new TreeSet<>();

    SignalSection(SystemContent content, ArxmlOut xml) {
        this.content = content;
        this.xml = xml;
        database = content.database;
    }

    void write() {
        List<Runnable> iSignals = new ArrayList<>();
        content.messages.forEach(message -> message.parts()
                .forEach(part -> part.signals().forEach(mapped -> iSignals.add(() -> writeISignal(mapped, message)))));
        xml.inPackage("ISignals", iSignals, Runnable::run);
        xml.inPackage("SystemSignals", used, this::writeSystemSignal);
        xml.inPackage(
                "CompuMethods",
                used.stream()
                        .filter(signal -> hasMethod(database.signal(signal).coding()))
                        .toList(),
                this::writeMethod);
        xml.inPackage(
                "DataConstraints",
                used.stream()
                        .filter(signal ->
                                !database.signal(signal).coding().limits().isEmpty())
                        .toList(),
                this::writeLimits);
        xml.inPackage(
                "Units",
                units.entrySet(),
                unit -> xml.named("UNIT", unit.getValue())
                        .value("DISPLAY-NAME", unit.getKey())
                        .close(1));
        xml.inPackage(
                "BaseTypes",
                types,
                base -> xml.named("SW-BASE-TYPE", base.name())
                        .value("CATEGORY", "FIXED_LENGTH")
                        .value("BASE-TYPE-SIZE", base.bits())
                        .value("BASE-TYPE-ENCODING", base.type().encoding())
                        .close(1));
    }

    private static boolean hasMethod(Coding coding) {
        return !coding.scales().isEmpty()
                || !coding.labels().isEmpty()
                || !coding.unit().isEmpty();
    }

    private void writeISignal(SystemContent.Mapped mapped, SystemContent.Message message) {
        int index = mapped.instance().signal();
        Signal signal = database.signal(index);
        String system = content.signalNames.get(index);
        Map<String, String> notes = new LinkedHashMap<>();
        mapped.instance()
                .selection()
                .filter(selection -> message.selector()
                        .filter(outer -> outer.signal() == selection.selector())
                        .isEmpty())
                .ifPresent(selection -> {
                    notes.put("SELECTOR", "/SystemSignals/" + content.signalNames.get(selection.selector()));
                    notes.put(
                            "CODES",
                            selection.codes().stream().map(String::valueOf).collect(Collectors.joining(" ")));
                });
        used.add(index);
        types.add(BaseType.of(signal));
        xml.described("I-SIGNAL", mapped.name(), mapped.name(), "", notes).value("DATA-TYPE-POLICY", "LEGACY");
        signal.coding()
                .startValue()
                .ifPresent(value -> xml.open("INIT-VALUE", "NUMERICAL-VALUE-SPECIFICATION")
                        .value("VALUE", value)
                        .close(2));
        xml.value("LENGTH", signal.bits())
                .open("NETWORK-REPRESENTATION-PROPS", "SW-DATA-DEF-PROPS-VARIANTS", "SW-DATA-DEF-PROPS-CONDITIONAL")
                .reference(
                        "BASE-TYPE-REF",
                        "SW-BASE-TYPE",
                        "/BaseTypes/" + BaseType.of(signal).name());
        if (hasMethod(signal.coding())) {
            xml.reference("COMPU-METHOD-REF", "COMPU-METHOD", "/CompuMethods/" + system);
        }
        if (!signal.coding().limits().isEmpty()) {
            xml.reference("DATA-CONSTR-REF", "DATA-CONSTR", "/DataConstraints/" + system);
        }
        xml.close(3)
                .reference("SYSTEM-SIGNAL-REF", "SYSTEM-SIGNAL", "/SystemSignals/" + system)
                .close(1);
    }

    private void writeSystemSignal(int index) {
        Signal signal = database.signal(index);
        Map<String, String> notes = OwnNotes.of(signal, database.cluster());
        if (signal.coding().byteOrder() == Coding.ByteOrder.ANY) {
            notes.put("ANY-BYTE-ORDER", "true");
        }

        xml.described("SYSTEM-SIGNAL", content.signalNames.get(index), signal.name(), signal.comment(), notes)
                .value("DYNAMIC-LENGTH", false)
                .close(1);
    }

    private void writeMethod(int index) {
        Coding coding = database.signal(index).coding();
        xml.named("COMPU-METHOD", content.signalNames.get(index)).value("CATEGORY", category(coding));
        if (!coding.unit().isEmpty()) {
            xml.reference(
                    "UNIT-REF",
                    "UNIT",
                    "/Units/" + units.computeIfAbsent(coding.unit(), unit -> content.unique("unit", unit)));
        }
        if (!coding.scales().isEmpty() || !coding.labels().isEmpty()) {
            xml.open("COMPU-INTERNAL-TO-PHYS", "COMPU-SCALES");
            coding.scales()
                    .forEach(scale -> writeRange(xml.open("COMPU-SCALE"), scale.raw())
                            .open("COMPU-RATIONAL-COEFFS")
                            .list("COMPU-NUMERATOR", scale.numerator(), value -> xml.value("V", value))
                            .list("COMPU-DENOMINATOR", scale.denominator(), value -> xml.value("V", value))
                            .close(2));
            coding.labels()
                    .forEach(label -> writeRange(xml.open("COMPU-SCALE"), label.raw())
                            .open("COMPU-CONST")
                            .value("VT", label.text())
                            .close(2));
            xml.close(2);
        }
        xml.close(1);
    }

    private static String category(Coding coding) {
        boolean isLinear = coding.scales().stream().allMatch(Coding.Scale::isLinear);
        if (coding.scales().isEmpty()) {
            return coding.labels().isEmpty() ? "IDENTICAL" : "TEXTTABLE";
        } else if (!coding.labels().isEmpty()) {
            return isLinear ? "SCALE_LINEAR_AND_TEXTTABLE" : "SCALE_RATIONAL_AND_TEXTTABLE";
        }
        return (coding.scales().size() > 1 ? "SCALE_" : "") + (isLinear ? "LINEAR" : "RAT_FUNC");
    }

    private void writeLimits(int index) {
        xml.named("DATA-CONSTR", content.signalNames.get(index))
                .list("DATA-CONSTR-RULES", database.signal(index).coding().limits(), limit -> {
                    xml.open("DATA-CONSTR-RULE", limit.physical() ? "PHYS-CONSTRS" : "INTERNAL-CONSTRS");
                    if (limit.validity().isEmpty()) {
                        writeRange(xml, limit.range()).close(2);
                    } else {
                        xml.open("SCALE-CONSTRS", "SCALE-CONSTR")
                                .attribute(
                                        "VALIDITY",
                                        limit.validity().matches("NOT-(AVAILABLE|DEFINED)")
                                                ? limit.validity()
                                                : "NOT-VALID");
                        writeRange(xml, limit.range()).close(4);
                    }
                })
                .close(1);
    }

    private static ArxmlOut writeRange(ArxmlOut xml, Coding.Range range) {
        if (!range.equals(Coding.Range.ALL)) {
            xml.open("LOWER-LIMIT")
                    .attribute("INTERVAL-TYPE", range.lowerOpen() ? "OPEN" : "CLOSED")
                    .text(range.lower().<Object>map(value -> value).orElse("-INF"));
            xml.open("UPPER-LIMIT")
                    .attribute("INTERVAL-TYPE", range.upperOpen() ? "OPEN" : "CLOSED")
                    .text(range.upper().<Object>map(value -> value).orElse("INF"));
        }
        return xml;
    }
}
