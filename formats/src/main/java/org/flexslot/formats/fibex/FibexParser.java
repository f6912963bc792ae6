package org.flexslot.formats.fibex;

import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SafeXml;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.xml.Element;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlFile;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Streams a FIBEX file into a {@link FibexFile}. It goes by element names, which all versions from 2.0 to 4.x share. */
final class FibexParser {
    private static final Set<String> ENTITIES =
            Set.of("PROJECT", "CLUSTER", "CHANNEL", "ECU", "GATEWAY", "PDU", "FRAME", "SIGNAL", "CODING", "UNIT");

    private final Path file;
    private final Errors errors;
    private final XmlNumbers numbers;
    private final FibexFile fibex = new FibexFile();

    private FibexParser(XmlNumbers numbers) {
        this.numbers = numbers;
        file = numbers.file();
        errors = numbers.errors();
    }

    static FibexFile parse(TextFile file, XmlNumbers numbers) {
        FibexParser parser = new FibexParser(numbers);
        XmlFile.parse(file, numbers.errors(), parser::parse);
        return parser.fibex;
    }

    private void parse(XMLStreamReader xml) throws XMLStreamException {
        boolean atRoot = true;
        while (xml.hasNext()) {
            int event = xml.next();
            fibex.notes.putAll(OwnNotes.at(xml));
            if (event == XMLStreamConstants.START_ELEMENT && atRoot) {
                atRoot = false;
                fibex.version = SafeXml.attribute(xml, "VERSION").strip();
                if (!xml.getLocalName().equals("FIBEX")) {
                    throw errors.fatal(
                            file,
                            "this XML file holds " + Errors.quote(xml.getLocalName()) + ", not FIBEX or ARXML",
                            "Export it as FIBEX, ARXML, DBC or a signal table");
                }
            } else if (event == XMLStreamConstants.START_ELEMENT && ENTITIES.contains(xml.getLocalName())) {
                take(Element.read(xml));
            }
        }
    }

    private void take(Element entity) {
        switch (entity.name()) {
            case "PROJECT" -> {
                fibex.isOwn = entity.id().equals(FibexWriter.PROJECT_ID);
                fibex.variant = fibex.isOwn ? entity.text("LONG-NAME") : "";
            }
            case "CLUSTER" -> fibex.clusters.add(entity);
            case "CHANNEL" -> takeChannel(entity);
            case "ECU" -> takeEcu(entity);
            case "GATEWAY" -> fibex.gateways.add(entity.reference("ECU-REF"));
            case "PDU", "FRAME" -> takeContainer(entity);
            case "SIGNAL" -> takeSignal(entity);
            case "CODING" -> fibex.codings.put(entity.id(), new CodingReader(numbers).read(entity));
            default ->
                fibex.units.put(
                        entity.id(),
                        entity.child("DISPLAY-NAME").map(Element::text).orElse(entity.text("SHORT-NAME")));
        }
    }

    private void takeChannel(Element channel) {
        List<FibexFile.Triggering> triggerings = new ArrayList<>();
        for (Element triggering : channel.all("FRAME-TRIGGERING")) {
            List<FrameTiming> timings = triggering.all("ABSOLUTELY-SCHEDULED-TIMING").stream()
                    .map(this::timing)
                    .toList();
            triggerings.add(new FibexFile.Triggering(
                    triggering.id(),
                    triggering.reference("FRAME-REF"),
                    timings,
                    Extension.flagsOf(triggering),
                    triggering.line()));
        }
        List<String> pdus = new ArrayList<>();
        for (Element triggering : channel.all("PDU-TRIGGERING")) {
            String pdu = triggering.reference("PDU-REF");
            pdus.add(pdu);
            fibex.pduByTriggering.put(triggering.id(), pdu);
            if (triggering.child("TIMINGS").isPresent()) {
                fibex.timingByPdu.putIfAbsent(pdu, askedTiming(triggering));
            }
        }
        fibex.channels.put(channel.id(), new FibexFile.Wire(channel.text("FLEXRAY-CHANNEL-NAME"), triggerings, pdus));
    }

    private FrameTiming timing(Element timing) {
        boolean isOnce = timing.child("CYCLE-COUNTER").isPresent();
        return new FrameTiming(
                numbers.integer(timing, "SLOT-ID", 1, 1),
                numbers.integer(timing, isOnce ? "CYCLE-COUNTER" : "BASE-CYCLE", 0, 0),
                numbers.integer(timing, "CYCLE-REPETITION", 1, isOnce ? Limits.CYCLES : 1));
    }

    private Timing askedTiming(Element triggering) {
        long period = shortest(triggering, "REPEATING-TIME-RANGE");
        boolean onEvents = triggering.first("EVENT-CONTROLLED-TIMING").isPresent();
        Timing.SendType cyclic = onEvents ? Timing.SendType.CYCLIC_AND_EVENT : Timing.SendType.CYCLIC;
        Timing.SendType acyclic = onEvents ? Timing.SendType.EVENT : Timing.SendType.UNSTATED;
        return new Timing(
                period,
                0,
                Timing.NO_DEADLINE,
                shortest(triggering, "DEBOUNCE-TIME-RANGE"),
                period > 0 ? cyclic : acyclic);
    }

    /** Of the times under several conditions, in microseconds; 0 if there is none. */
    private long shortest(Element triggering, String range) {
        return triggering.all(range).stream()
                .flatMap(times -> times.child("VALUE").stream())
                .mapToLong(value -> numbers.parse(range, value.text(), value.line(), FibexParser::micros, 0L))
                .filter(micros -> micros > 0)
                .min()
                .orElse(0);
    }

    private static long micros(String duration) {
        try {
            return Duration.parse(duration.replaceFirst("^P0Y0M", "P")
                                    .replace("T.", "T0.")
                                    .replaceFirst("(\\.\\d{9})\\d+", "$1"))
                            .toNanos()
                    / 1000;
        } catch (DateTimeParseException | ArithmeticException e) {
            throw new IllegalArgumentException("is not a duration such as PT0.02S", e);
        }
    }

    private FibexFile.Controller controller(Element controller) {
        Optional<Node.KeySlotUse> keySlot = controller.all("KEY-SLOT-USAGE").stream()
                .flatMap(usage -> Stream.of("STARTUP-SYNC", "SYNC")
                        .filter(kind -> !usage.text(kind).isEmpty())
                        .map(kind ->
                                new Node.KeySlotUse(numbers.integer(usage, kind, 0, 0), kind.equals("STARTUP-SYNC"))))
                .filter(key -> key.slot() > 0)
                .findFirst();
        return new FibexFile.Controller(controller.id(), keySlot, Extension.parametersOf(controller));
    }

    private void takeEcu(Element ecu) {
        Role role = ecu.first(Extension.PIN)
                .map(pin -> pin.attribute("CHANNEL").equals("B") ? Role.PINNED_B : Role.PINNED_A)
                .orElse(Role.FREE);

        Node node = new Node(
                fibex.name(ecu),
                role,
                false,
                VariantSet.NONE,
                Optional.empty(),
                Optional.empty(),
                Map.of(),
                ecu.comment());
        fibex.ecus.put(
                ecu.id(),
                new FibexFile.Ecu(
                        node,
                        ecu.all("CONNECTOR").stream()
                                .map(c -> new FibexFile.Connector(
                                        c.reference("CHANNEL-REF"),
                                        c.reference("CONTROLLER-REF"),
                                        c.isTrue(ProtocolParameters.WAKE_UP_CHANNEL)))
                                .toList(),
                        ecu.all("CONTROLLER").stream().map(this::controller).toList()));
        for (Element port : ecu.all("OUTPUT-PORT")) {
            fibex.sendersByTriggering
                    .computeIfAbsent(port.reference("FRAME-TRIGGERING-REF"), id -> new ArrayList<>())
                    .add(ecu.id());
        }
        FibexFile.Port whole = new FibexFile.Port(ecu.id(), Set.of(), Set.of());
        for (Element port : ecu.all("INPUT-PORT")) {
            Set<String> pdus = port.all("INCLUDED-PDU").stream()
                    .filter(pdu -> pdu.all("SIGNAL-INSTANCE-REF").isEmpty())
                    .map(pdu -> pdu.reference("PDU-TRIGGERING-REF"))
                    .collect(Collectors.toSet());
            Set<String> instances = port.all("SIGNAL-INSTANCE-REF").stream()
                    .map(ref -> ref.attribute("ID-REF"))
                    .collect(Collectors.toSet());
            fibex.inputsByTriggering
                    .computeIfAbsent(port.reference("FRAME-TRIGGERING-REF"), id -> new ArrayList<>())
                    .add(pdus.isEmpty() && instances.isEmpty() ? whole : new FibexFile.Port(ecu.id(), pdus, instances));
        }
    }

    private void takeContainer(Element container) {
        List<FibexFile.Instance> signals = container.all("SIGNAL-INSTANCE").stream()
                .map(instance -> new FibexFile.Instance(
                        instance.id(),
                        instance.reference("SIGNAL-REF"),
                        numbers.integer(instance, "BIT-POSITION", 0, fibex.isOwn ? SignalInstance.NONE : 0),
                        instance.isBigEndian(),
                        numbers.integer(instance, "SIGNAL-UPDATE-BIT-POSITION", 0, SignalInstance.NONE)))
                .toList();
        List<FibexFile.Nested> pdus = new ArrayList<>();
        for (Element instance : container.all("PDU-INSTANCE")) {
            pdus.add(new FibexFile.Nested(
                    instance.reference("PDU-REF"),
                    numbers.integer(instance, "BIT-POSITION", 0, 0) & ~7,
                    numbers.integer(instance, "PDU-UPDATE-BIT-POSITION", 0, SignalInstance.NONE),
                    OptionalLong.empty()));
        }
        Stream.of("STATIC-PART", "DYNAMIC-PART")
                .flatMap(part -> container.all(part).stream())
                .forEach(part -> addParts(part, pdus));
        String kind = container.text(container.name() + "-TYPE");
        Set<Frame.Flag> flags = Extension.flagsOf(container);
        container
                .first("PDU-INSTANCE")
                .filter(Element::isBigEndian)
                .ifPresent(instance -> flags.add(Frame.Flag.BIG_ENDIAN_PDUS));
        fibex.containers.put(
                container.id(),
                new FibexFile.Container(
                        fibex.name(container),
                        numbers.integer(container, "BYTE-LENGTH", 0, 0),
                        kind.isEmpty() ? Pdu.APPLICATION : kind,
                        container.comment(),
                        signals,
                        pdus,
                        container
                                .first("SWITCH")
                                .map(selector -> new FibexFile.Switch(
                                        selector.id(),
                                        fibex.name(selector),
                                        numbers.integer(selector, "BIT-POSITION", 0, 0),
                                        numbers.integer(selector, "BIT-LENGTH", 1, 1),
                                        selector.isBigEndian(),
                                        selector.line())),
                        container.first(Extension.MESSAGE),
                        flags));
    }

    /** The signals of a part count from its first segment. */
    private void addParts(Element part, List<FibexFile.Nested> pdus) {
        int position = part.first("SEGMENT-POSITION")
                .map(segment -> numbers.integer(segment, "BIT-POSITION", 0, 0) & (segment.isBigEndian() ? ~7 : -1))
                .orElse(0);
        for (Element instance : part.all("STATIC-PDU-INSTANCE")) {
            pdus.add(new FibexFile.Nested(
                    instance.reference("PDU-REF"), position, SignalInstance.NONE, OptionalLong.empty()));
        }
        for (Element instance : part.all("SWITCHED-PDU-INSTANCE")) {
            long code = numbers.parse(
                    "SWITCH-CODE",
                    instance.text("SWITCH-CODE"),
                    instance.line(),
                    text -> Quantities.whole(text, Long.MAX_VALUE),
                    0L);
            pdus.add(new FibexFile.Nested(
                    instance.reference("PDU-REF"), position, SignalInstance.NONE, OptionalLong.of(code)));
        }
    }

    private void takeSignal(Element signal) {
        if (fibex.signals.size() == Limits.SIGNALS) {
            throw errors.fatal(
                    Location.line(file, signal.line()),
                    "the file has more than the limit of " + Limits.SIGNALS + " signals",
                    "Export one cluster at a time");
        }
        fibex.signals.put(
                signal.id(),
                new FibexFile.Described(
                        fibex.name(signal),
                        signal.reference("CODING-REF"),
                        signal.comment(),
                        signal.text("DEFAULT-VALUE"),
                        signal.first(Extension.REQUIREMENTS)
                                .map(Element::attributes)
                                .orElse(Map.of()),
                        signal.line()));
    }
}
