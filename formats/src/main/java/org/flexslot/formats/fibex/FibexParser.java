package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SafeXml;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.Coding;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;

/** Streams a FIBEX file into a {@link Database}. It goes by element names, which all versions from 2.0 to 4.x share. */
final class FibexParser {
    private static final Set<String> ENTITIES =
            Set.of("PROJECT", "CLUSTER", "CHANNEL", "ECU", "GATEWAY", "PDU", "FRAME", "SIGNAL", "CODING", "UNIT");

    private final Path file;
    private final Problems problems;
    private final Database database = new Database();

    private FibexParser(Path file, Problems problems) {
        this.file = file;
        this.problems = problems;
    }

    static Database parse(TextFile file, Problems problems) {
        FibexParser parser = new FibexParser(file.path(), problems);
        try (BufferedReader text = new BufferedReader(file.reader())) {
            // Editors put blank lines before the declaration, which XML forbids and nobody means.
            text.skip(file.start().indexOf('<'));
            parser.parse(SafeXml.factory().createXMLStreamReader(text));
        } catch (XMLStreamException e) {
            throw parser.malformed(e);
        } catch (com.fasterxml.aalto.UncheckedStreamException e) {
            throw parser.malformed((XMLStreamException) requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw TextFile.unreadable(file.path(), e);
        }
        return parser.database;
    }

    private InputException malformed(XMLStreamException e) {
        return problems.fatal(
                Location.line(
                        file, e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
                "this is not well-formed XML ("
                        + Names.clean(String.valueOf(e.getMessage())
                                .lines()
                                .findFirst()
                                .orElse("")) + ")",
                "Export the database again; DTDs and their entities are not supported");
    }

    private void parse(XMLStreamReader xml) throws XMLStreamException {
        boolean atRoot = true;
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.PROCESSING_INSTRUCTION
                    && xml.getPITarget().equals(FibexWriter.PROJECT_ID)) {
                database.isBigEndian = xml.getPIData().contains("big");
            } else if (event == XMLStreamConstants.START_ELEMENT && atRoot) {
                atRoot = false;
                if (!xml.getLocalName().equals("FIBEX")) {
                    throw problems.fatal(
                            file,
                            "this XML file holds " + Problems.quote(xml.getLocalName()) + ", not FIBEX",
                            "Export it as FIBEX, DBC or a signal table");
                }
            } else if (event == XMLStreamConstants.START_ELEMENT && ENTITIES.contains(xml.getLocalName())) {
                take(Element.read(xml));
            }
        }
    }

    private void take(Element entity) {
        switch (entity.name()) {
            case "PROJECT" -> {
                database.isOwn = entity.id().equals(FibexWriter.PROJECT_ID);
                database.variant = database.isOwn ? entity.text("LONG-NAME") : "";
            }
            case "CLUSTER" -> database.clusters.add(entity);
            case "CHANNEL" -> takeChannel(entity);
            case "ECU" -> takeEcu(entity);
            case "GATEWAY" -> database.gateways.add(entity.reference("ECU-REF"));
            case "PDU", "FRAME" -> takeContainer(entity);
            case "SIGNAL" -> takeSignal(entity);
            case "CODING" -> takeCoding(entity);
            default ->
                database.units.put(
                        entity.id(),
                        entity.child("DISPLAY-NAME").map(Element::text).orElse(entity.text("SHORT-NAME")));
        }
    }

    private void takeChannel(Element channel) {
        List<Database.Triggering> triggerings = new ArrayList<>();
        for (Element triggering : channel.all("FRAME-TRIGGERING")) {
            List<Database.Timing> timings = triggering.all("ABSOLUTELY-SCHEDULED-TIMING").stream()
                    .map(timing -> new Database.Timing(
                            integer(timing, "SLOT-ID", 1, 1),
                            integer(
                                    timing,
                                    timing.child("CYCLE-COUNTER").isPresent() ? "CYCLE-COUNTER" : "BASE-CYCLE",
                                    0,
                                    0),
                            integer(
                                    timing,
                                    "CYCLE-REPETITION",
                                    1,
                                    timing.child("CYCLE-COUNTER").isPresent() ? Limits.CYCLES : 1)))
                    .toList();
            triggerings.add(new Database.Triggering(
                    triggering.id(), triggering.reference("FRAME-REF"), timings, triggering.line()));
        }
        channel.all("PDU-TRIGGERING")
                .forEach(triggering -> database.pduByTriggering.put(triggering.id(), triggering.reference("PDU-REF")));
        database.channels.put(channel.id(), new Database.Wire(channel.text("FLEXRAY-CHANNEL-NAME"), triggerings));
    }

    private void takeEcu(Element ecu) {
        OptionalInt keySlot = ecu.all("KEY-SLOT-USAGE").stream()
                .flatMapToInt(usage -> Stream.of("STARTUP-SYNC", "SYNC")
                        .filter(kind -> !usage.text(kind).isEmpty())
                        .mapToInt(kind -> integer(usage, kind, 0, 0)))
                .filter(slot -> slot > 0)
                .findFirst();
        database.ecus.put(
                ecu.id(),
                new Database.Node(
                        name(ecu),
                        ecu.all("CONNECTOR").stream()
                                .map(c -> c.reference("CHANNEL-REF"))
                                .toList(),
                        keySlot));
        for (Element port : ecu.all("OUTPUT-PORT")) {
            database.sendersByTriggering
                    .computeIfAbsent(port.reference("FRAME-TRIGGERING-REF"), id -> new ArrayList<>())
                    .add(ecu.id());
        }
        Database.Port whole = new Database.Port(ecu.id(), Set.of(), Set.of());
        for (Element port : ecu.all("INPUT-PORT")) {
            Set<String> pdus = port.all("INCLUDED-PDU").stream()
                    .filter(pdu -> pdu.all("SIGNAL-INSTANCE-REF").isEmpty())
                    .map(pdu -> pdu.reference("PDU-TRIGGERING-REF"))
                    .collect(Collectors.toSet());
            Set<String> instances = port.all("SIGNAL-INSTANCE-REF").stream()
                    .map(ref -> ref.attribute("ID-REF"))
                    .collect(Collectors.toSet());
            database.inputsByTriggering
                    .computeIfAbsent(port.reference("FRAME-TRIGGERING-REF"), id -> new ArrayList<>())
                    .add(pdus.isEmpty() && instances.isEmpty() ? whole : new Database.Port(ecu.id(), pdus, instances));
        }
    }

    private void takeContainer(Element container) {
        List<Database.Carried> signals = container.all("SIGNAL-INSTANCE").stream()
                .map(instance -> new Database.Carried(
                        instance.id(),
                        instance.reference("SIGNAL-REF"),
                        integer(instance, "BIT-POSITION", 0, 0),
                        Set.of("true", "1").contains(Names.fold(instance.text("IS-HIGH-LOW-BYTE-ORDER")))))
                .toList();
        List<Database.Nested> pdus = Stream.of("PDU-INSTANCE", "SWITCHED-PDU-INSTANCE", "STATIC-PDU-INSTANCE")
                .flatMap(kind -> container.all(kind).stream())
                .map(instance -> new Database.Nested(
                        instance.reference("PDU-REF"), integer(instance, "BIT-POSITION", 0, 0) & ~7))
                .toList();
        database.containers.put(
                container.id(),
                new Database.Container(
                        name(container),
                        signals,
                        pdus,
                        container.child("MULTIPLEXER").isPresent()));
    }

    private void takeSignal(Element signal) {
        if (database.signals.size() == Limits.SIGNALS) {
            throw problems.fatal(
                    Location.line(file, signal.line()),
                    "the file has more than the limit of " + Limits.SIGNALS + " signals",
                    "Export one cluster at a time");
        }
        Map<String, String> extension =
                signal.first(FibexWriter.REQUIREMENTS).map(Element::attributes).orElse(Map.of());
        database.signals.put(
                signal.id(),
                new Database.Described(name(signal), signal.reference("CODING-REF"), extension, signal.line()));
    }

    private void takeCoding(Element coding) {
        Element type = coding.child("CODED-TYPE").orElse(coding);
        String base = type.attribute("BASE-DATA-TYPE");
        int bits = integer(type, type.child("BIT-LENGTH").isPresent() ? "BIT-LENGTH" : "MAX-LENGTH", 0, 0);
        Optional<Element> coefficients = coding.first("COMPU-RATIONAL-COEFFS");
        List<Double> numerator = values(coefficients, "COMPU-NUMERATOR");
        double denominator = values(coefficients, "COMPU-DENOMINATOR").stream()
                .findFirst()
                .filter(value -> value != 0)
                .orElse(1.0);
        database.codings.put(
                coding.id(),
                new Database.Coded(
                        bits,
                        base.startsWith("A_FLOAT")
                                ? Coding.Type.FLOAT
                                : base.startsWith("A_INT") ? Coding.Type.SIGNED : Coding.Type.UNSIGNED,
                        numerator.size() > 1 ? numerator.get(1) / denominator : 1,
                        numerator.isEmpty() ? 0 : numerator.get(0) / denominator,
                        coding.first("UNIT-REF")
                                .map(unit -> unit.attribute("ID-REF"))
                                .orElse("")));
    }

    private List<Double> values(Optional<Element> coefficients, String part) {
        return coefficients.flatMap(c -> c.child(part)).map(p -> p.all("V")).orElse(List.of()).stream()
                .map(this::number)
                .toList();
    }

    private String name(Element entity) {
        String name = database.isOwn && !entity.text("LONG-NAME").isEmpty()
                ? entity.text("LONG-NAME")
                : entity.text("SHORT-NAME");
        return name.isEmpty() ? Names.clean(entity.id()) : name;
    }

    private int integer(Element parent, String child, int least, int absent) {
        Optional<Element> element = parent.child(child);
        if (element.isEmpty()) {
            return absent;
        }
        int before = problems.count();
        double value = number(element.get());
        boolean fits = value >= least && value <= 1 << 24 && value == Math.rint(value);
        if (!fits && problems.count() == before) {
            problems.add(
                    Location.line(file, element.get().line()),
                    child + " is " + Problems.quote(element.get().text()),
                    "Give a whole number from " + least + " on");
        }
        return fits ? (int) value : least;
    }

    private double number(Element element) {
        try {
            return Quantities.number(element.text());
        } catch (IllegalArgumentException e) {
            problems.add(
                    Location.line(file, element.line()),
                    element.name() + " " + Problems.quote(element.text()) + " " + e.getMessage(),
                    "Correct the value");
            return 1;
        }
    }
}
