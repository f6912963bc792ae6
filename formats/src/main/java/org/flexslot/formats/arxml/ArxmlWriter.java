package org.flexslot.formats.arxml;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Writes one variant of a database as an AUTOSAR system description, with what is valid from 4.1.3 on. */
public final class ArxmlWriter {

    /** A signal group, in the I-PDU that holds most of it. */
    private record Group(
            String shortName, String name, String part, List<SystemContent.Mapped> members, int updateBit) {}

    private final SystemContent content;
    private final ArxmlOut xml;
    private final Map<String, List<Group>> groupsByPart = new LinkedHashMap<>();

    private ArxmlWriter(SystemContent content, ArxmlOut xml) {
        this.content = content;
        this.xml = xml;
    }

    /** Takes a database whose cluster is stated in full. */
    public static void write(Database database, int variant, ArxmlRelease release, OutputStream out)
            throws IOException {
        write(new SystemContent(database, variant), release, out);
    }

    static void write(SystemContent content, ArxmlRelease release, OutputStream out) throws IOException {
        Database database = content.database;
        try {
            String notes = OwnNotes.of(
                    database.cluster().bus(),
                    database.variants().isEmpty() ? "" : database.variants().get(content.variant));
            new ArxmlWriter(content, new ArxmlOut(out, notes, release)).write();
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void write() {
        content.messages.forEach(this::findGroups);
        List<Group> groups =
                groupsByPart.values().stream().flatMap(List::stream).toList();
        TopologySection topology = new TopologySection(content, xml);
        Map<String, String> elements = topology.elements();
        content.layouts.values().forEach(name -> elements.put("/Frames/" + name, "FLEXRAY-FRAME"));
        for (SystemContent.Message message : content.messages) {
            message.parts().forEach(part -> elements.put("/Pdus/" + part.name(), "I-SIGNAL-I-PDU"));
            elements.put("/Pdus/" + message.name(), message.kind());
            message.parts()
                    .forEach(part ->
                            part.signals().forEach(mapped -> elements.put("/ISignals/" + mapped.name(), "I-SIGNAL")));
        }
        groups.forEach(group -> elements.put("/ISignalGroups/" + group.shortName(), "I-SIGNAL-GROUP"));
        xml.open("AR-PACKAGES")
                .inPackage(
                        "System",
                        List.of("Vehicle"),
                        name -> xml.named("SYSTEM", name)
                                .value("CATEGORY", "SYSTEM_DESCRIPTION")
                                .list(
                                        "FIBEX-ELEMENTS",
                                        elements.entrySet(),
                                        element -> xml.open("FIBEX-ELEMENT-REF-CONDITIONAL")
                                                .reference("FIBEX-ELEMENT-REF", element.getValue(), element.getKey())
                                                .close(1))
                                .value("SYSTEM-VERSION", "1.0.0")
                                .close(1));
        topology.write();
        xml.inPackage("Frames", content.layouts.entrySet(), frame -> writeFrame(frame.getKey(), frame.getValue()));
        xml.inPackage("Pdus", content.messages, this::writeMessage);
        xml.inPackage(
                "ISignalGroups",
                groups,
                group -> xml.described("I-SIGNAL-GROUP", group.shortName(), group.name(), "", Map.of())
                        .list(
                                "I-SIGNAL-REFS",
                                group.members(),
                                member -> xml.reference("I-SIGNAL-REF", "I-SIGNAL", "/ISignals/" + member.name()))
                        .reference(
                                "SYSTEM-SIGNAL-GROUP-REF",
                                "SYSTEM-SIGNAL-GROUP",
                                "/SystemSignalGroups/" + group.shortName())
                        .close(1));
        xml.inPackage(
                "SystemSignalGroups",
                groups,
                group -> xml.named("SYSTEM-SIGNAL-GROUP", group.shortName())
                        .list(
                                "SYSTEM-SIGNAL-REFS",
                                group.members(),
                                member -> xml.reference(
                                        "SYSTEM-SIGNAL-REF",
                                        "SYSTEM-SIGNAL",
                                        "/SystemSignals/"
                                                + content.signalNames.get(
                                                        member.instance().signal())))
                        .close(1));
        new SignalSection(content, xml).write();
        xml.finish();
    }

    private void findGroups(SystemContent.Message message) {
        for (Pdu.SignalGroup group : message.pdu().groups()) {
            SystemContent.Part home = Collections.max(
                    message.parts(),
                    Comparator.comparingLong(part -> part.signals().stream()
                            .filter(mapped ->
                                    group.signals().contains(mapped.instance().signal()))
                            .count()));
            List<SystemContent.Mapped> members = group.signals().stream()
                    .flatMap(signal -> Stream.concat(Stream.of(home), message.parts().stream())
                            .flatMap(part -> part.signals().stream())
                            .filter(mapped -> mapped.instance().signal() == signal)
                            .limit(1))
                    .toList();
            groupsByPart
                    .computeIfAbsent(home.name(), part -> new ArrayList<>())
                    .add(new Group(
                            content.unique("signal", group.name()),
                            group.name(),
                            home.name(),
                            members,
                            group.updateBit()));
        }
    }

    private void writeFrame(SystemContent.Layout frame, String shortName) {
        xml.described(
                        "FLEXRAY-FRAME",
                        shortName,
                        frame.name(),
                        "",
                        frame.kind().equals(Pdu.APPLICATION) ? Map.of() : Map.of("KIND", frame.kind()))
                .value("FRAME-LENGTH", frame.bytes())
                .list("PDU-TO-FRAME-MAPPINGS", frame.pdus(), held -> {
                    SystemContent.Message message = content.message(held.pdu());
                    xml.named("PDU-TO-FRAME-MAPPING", content.unique("mapping" + shortName, message.name()))
                            .value("PACKING-BYTE-ORDER", byteOrder(frame.isBigEndian()))
                            .reference("PDU-REF", message.kind(), "/Pdus/" + message.name())
                            .value("START-POSITION", BitPositions.along(frame.isBigEndian(), held.position()));
                    writeUpdateBit(held.updateBit());
                })
                .close(1);
    }

    /** Also closes the mapping, whose last element the update bit is. */
    private void writeUpdateBit(int position) {
        if (position != SignalInstance.NONE) {
            xml.value("UPDATE-INDICATION-BIT-POSITION", position);
        }
        xml.close(1);
    }

    private void writeMessage(SystemContent.Message message) {
        Pdu pdu = message.pdu();
        Map<String, String> notes = OwnNotes.of(pdu.timing());
        if (pdu.id() != Pdu.NO_ID) {
            notes.put("CAN-ID", Long.toString(pdu.id()));
        }
        if (!pdu.kind().equals(Pdu.APPLICATION)) {
            notes.put("KIND", pdu.kind());
        }
        if (pdu.isProtected()) {
            notes.put(OwnNotes.PROTECTED, "true");
        }
        xml.described(message.kind(), message.name(), pdu.name(), pdu.comment(), notes)
                .value("LENGTH", pdu.bytes());
        if (message.selector().isPresent()) {
            writeMultiplexer(message, message.selector().get());
            message.parts()
                    .forEach(part -> writeSignals(
                            xml.named("I-SIGNAL-I-PDU", part.name()).value("LENGTH", pdu.bytes()), part, pdu.timing()));
        } else if (message.kind().equals("I-SIGNAL-I-PDU")) {
            writeSignals(xml, message.parts().get(0), pdu.timing());
        } else {
            writeMappings("I-SIGNAL-TO-I-PDU-MAPPINGS", message.parts().get(0));
            xml.close(1);
        }
    }

    private void writeMultiplexer(SystemContent.Message message, SignalInstance selector) {
        Map<Boolean, List<SystemContent.Part>> byPaging = message.parts().stream()
                .collect(Collectors.partitioningBy(part -> part.code().isPresent()));
        List<SystemContent.Part> pages = byPaging.getOrDefault(true, List.of());
        writeSegments(xml.open("DYNAMIC-PARTS", "DYNAMIC-PART"), pages)
                .list(
                        "DYNAMIC-PART-ALTERNATIVES",
                        pages,
                        page -> xml.open("DYNAMIC-PART-ALTERNATIVE")
                                .reference("I-PDU-REF", "I-SIGNAL-I-PDU", "/Pdus/" + page.name())
                                .value(
                                        "INITIAL-DYNAMIC-PART",
                                        page.name().equals(pages.get(0).name()))
                                .value("SELECTOR-FIELD-CODE", page.code().orElseThrow())
                                .close(1))
                .close(2)
                .value("SELECTOR-FIELD-BYTE-ORDER", byteOrder(selector.bigEndian()))
                .value(
                        "SELECTOR-FIELD-LENGTH",
                        content.database.signal(selector.signal()).bits())
                .value("SELECTOR-FIELD-START-POSITION", selector.position())
                .list(
                        "STATIC-PARTS",
                        byPaging.getOrDefault(false, List.of()),
                        part -> writeSegments(xml.open("STATIC-PART"), List.of(part))
                                .reference("I-PDU-REF", "I-SIGNAL-I-PDU", "/Pdus/" + part.name())
                                .close(1))
                .value("TRIGGER-MODE", "DYNAMIC-PART-TRIGGER")
                .value("UNUSED-BIT-PATTERN", 0)
                .close(1);
    }

    /** The runs of bits that these parts' signals take. */
    private ArxmlOut writeSegments(ArxmlOut out, List<SystemContent.Part> parts) {
        BitSet bits = new BitSet();
        parts.forEach(part -> part.signals()
                .forEach(mapped -> bits.or(mapped.instance()
                        .bits(content.database
                                .signal(mapped.instance().signal())
                                .bits()))));
        return out.list(
                "SEGMENT-POSITIONS",
                bits.stream()
                        .filter(bit -> bit == 0 || !bits.get(bit - 1))
                        .boxed()
                        .toList(),
                start -> out.open("SEGMENT-POSITION")
                        .value("SEGMENT-BYTE-ORDER", byteOrder(false))
                        .value("SEGMENT-LENGTH", bits.nextClearBit(start) - start)
                        .value("SEGMENT-POSITION", start)
                        .close(1));
    }

    private void writeSignals(ArxmlOut out, SystemContent.Part part, Timing timing) {
        out.open("I-PDU-TIMING-SPECIFICATIONS", "I-PDU-TIMING");
        if (timing.leastGap() > 0) {
            out.value("MINIMUM-DELAY", seconds(timing.leastGap()));
        }
        out.open("TRANSMISSION-MODE-DECLARATION", "TRANSMISSION-MODE-TRUE-TIMING");
        if (timing.isCyclic()) {
            out.open("CYCLIC-TIMING", "TIME-PERIOD")
                    .value("VALUE", seconds(timing.period()))
                    .close(2);
        }
        if (timing.isSentOnEvents()) {
            out.open("EVENT-CONTROLLED-TIMING")
                    .value("NUMBER-OF-REPETITIONS", 0)
                    .close(1);
        }
        out.close(4);
        writeMappings("I-SIGNAL-TO-PDU-MAPPINGS", part);
        out.value("UNUSED-BIT-PATTERN", 0).close(1);
    }

    /** A part's signals and signal groups. The name of their wrapper depends on the kind of PDU. */
    private void writeMappings(String wrapper, SystemContent.Part part) {
        List<Runnable> mappings = new ArrayList<>();
        part.signals().forEach(mapped -> mappings.add(() -> writeMapping(mapped)));
        groupsByPart
                .getOrDefault(part.name(), List.of())
                .forEach(group -> mappings.add(() -> {
                    xml.named("I-SIGNAL-TO-I-PDU-MAPPING", group.shortName())
                            .reference("I-SIGNAL-GROUP-REF", "I-SIGNAL-GROUP", "/ISignalGroups/" + group.shortName());
                    writeUpdateBit(group.updateBit());
                }));
        xml.list(wrapper, mappings, Runnable::run);
    }

    private void writeMapping(SystemContent.Mapped mapped) {
        boolean isEvent =
                !content.database.signal(mapped.instance().signal()).timing().isCyclic();
        xml.named("I-SIGNAL-TO-I-PDU-MAPPING", mapped.name())
                .reference("I-SIGNAL-REF", "I-SIGNAL", "/ISignals/" + mapped.name())
                .value("PACKING-BYTE-ORDER", byteOrder(mapped.instance().bigEndian()))
                .value("START-POSITION", mapped.instance().position())
                .value("TRANSFER-PROPERTY", isEvent ? "TRIGGERED" : "PENDING");
        writeUpdateBit(mapped.instance().updateBit());
    }

    static String byteOrder(boolean bigEndian) {
        return bigEndian ? "MOST-SIGNIFICANT-BYTE-FIRST" : "MOST-SIGNIFICANT-BYTE-LAST";
    }

    static BigDecimal seconds(long micros) {
        return BigDecimal.valueOf(micros, 6).stripTrailingZeros();
    }
}
