package org.flexslot.formats.fibex;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Writes a database as FIBEX 3.1.0, one file per variant. Threads may write different variants at once. */
public final class FibexWriter {
    static final String PROJECT_ID = "flexslot";

    private final Database database;
    private final Bus bus;
    private final Map<String, Integer> nodes;
    private final List<String> nodeNames;
    private final List<String> signalNames;
    private final int[][] receivers;
    private final CodingSection codings;

    /** Takes a database whose cluster is stated in full. */
    public FibexWriter(Database database) {
        this.database = database;
        bus = database.cluster().bus();
        nodes = database.nodeIndices();
        nodeNames = ShortNames.of(database.nodes().stream().map(Node::name).toList());
        signalNames =
                ShortNames.of(database.signals().stream().map(Signal::name).toList());
        receivers = new int[signalNames.size()][];
        for (int s = 0; s < receivers.length; s++) {
            List<String> names = database.signal(s).receivers();
            receivers[s] = new int[names.size()];
            for (int n = 0; n < names.size(); n++) {
                receivers[s][n] = nodes.getOrDefault(names.get(n), -1);
            }
        }
        codings = new CodingSection(database.signals());
    }

    public void write(int variant, OutputStream out) throws IOException {
        write(database, variant, out);
    }

    /** Takes the messages and frames from a database with the same nodes and signals. */
    public void write(Database view, int variant, OutputStream out) throws IOException {
        VariantContent content = new VariantContent(view, variant);
        List<Integer> signals = IntStream.range(0, signalNames.size())
                .filter(content::has)
                .boxed()
                .toList();
        write(content, signals, out);
    }

    void write(VariantContent content, List<Integer> signals, OutputStream out) throws IOException {
        try {
            XmlOut xml = new XmlOut(out, OwnNotes.of(bus, ""));
            xml.attribute(
                            "xsi:schemaLocation",
                            "http://www.asam.net/xml/fbx/all http://www.asam.net/xml/fbx/3_1_0/xsd/fibex4multiplatform.xsd")
                    .attribute("VERSION", "3.1.0");
            xml.entity("fx:PROJECT", PROJECT_ID).value("ho:SHORT-NAME", "Vehicle");
            if (!database.variants().isEmpty()) {
                xml.value("ho:LONG-NAME", database.variants().get(content.variant));
            }
            xml.close().line().open("fx:ELEMENTS");
            List<Channel> channels = Channel.BOTH.stream()
                    .filter(channel -> !bus.singleChannel()
                            || database.nodes().stream()
                                    .flatMap(node -> node.wiring().stream())
                                    .anyMatch(wiring -> wiring.reaches(channel)))
                    .toList();
            writeCluster(xml, channels);
            xml.line().list("fx:CHANNELS", channels, channel -> writeChannel(xml, content, channel));
            new EcuSection(content, nodes, nodeNames, receivers).write(xml);
            new PduSection(content, nodes, xml).write();
            writeFrames(xml, content);
            xml.list("fx:SIGNALS", signals, signal -> writeSignal(xml, signal, content));
            xml.line().close();
            if (!signals.isEmpty()) {
                codings.write(xml, signals);
            }
            xml.finish();
        } catch (XMLStreamException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
        }
    }

    private void writeCluster(XmlOut xml, List<Channel> channels) throws XMLStreamException {
        String name = database.cluster().name();
        xml.line()
                .open("fx:CLUSTERS")
                .entity("fx:CLUSTER", "Cluster")
                .attribute("xsi:type", "flexray:CLUSTER-TYPE")
                .names(ShortNames.of(List.of(name)).get(0), name)
                .value("fx:SPEED", bus.bitRate())
                .value("fx:IS-HIGH-LOW-BIT-ORDER", true)
                .value("fx:BIT-COUNTING-POLICY", "SAWTOOTH")
                .typed("fx:PROTOCOL", "flexray:PROTOCOL-TYPE", "FlexRay")
                .value("fx:PROTOCOL-VERSION", bus.protocol())
                .list("fx:CHANNEL-REFS", channels, channel -> xml.reference("fx:CHANNEL-REF", "Channel" + channel));
        Extension.writeAutosarOnly(
                xml.value("fx:MEDIUM", "ELECTRICAL"), database.cluster().parameters());
        xml.parameters(database.cluster().parameters());
        xml.close(2);
    }

    private static void writeChannel(XmlOut xml, VariantContent content, Channel channel) throws XMLStreamException {
        List<Integer> triggerings = IntStream.range(0, content.triggered.size())
                .filter(t -> content.triggered.get(t).channel() == channel)
                .boxed()
                .toList();
        BitSet pdus = new BitSet();
        triggerings.forEach(t -> Arrays.stream(content.pdusOf[t]).forEach(pdus::set));
        xml.entity("fx:CHANNEL", "Channel" + channel)
                .attribute("xsi:type", "flexray:CHANNEL-TYPE")
                .value("ho:SHORT-NAME", "Channel_" + channel);
        xml.list("fx:PDU-TRIGGERINGS", pdus.stream().boxed().toList(), pdu -> {
            xml.entity("fx:PDU-TRIGGERING", VariantContent.pduTriggeringId(channel, pdu));
            writeAskedTiming(xml, content.pdus.get(pdu).timing());
            xml.reference("fx:PDU-REF", "P" + pdu).close();
        });
        xml.list("fx:FRAME-TRIGGERINGS", triggerings, t -> {
            StringBuilder markup = new StringBuilder(512)
                    .append("\n<fx:FRAME-TRIGGERING ID=\"T")
                    .append(t)
                    .append("\"><fx:TIMINGS>");
            for (FrameTiming timing : content.triggered.get(t).timings()) {
                markup.append("<fx:ABSOLUTELY-SCHEDULED-TIMING><fx:SLOT-ID xsi:type=\"flexray:SLOT-ID-TYPE\">")
                        .append(timing.slot())
                        .append("</fx:SLOT-ID><fx:BASE-CYCLE xsi:type=\"flexray:CYCLE-COUNTER-TYPE\">")
                        .append(timing.baseCycle())
                        .append("</fx:BASE-CYCLE><fx:CYCLE-REPETITION xsi:type=\"flexray:CYCLE-REPETITION-TYPE\">")
                        .append(timing.repetition())
                        .append("</fx:CYCLE-REPETITION></fx:ABSOLUTELY-SCHEDULED-TIMING>");
            }
            markup.append("</fx:TIMINGS><fx:FRAME-REF ID-REF=\"F")
                    .append(content.frameOf[t])
                    .append("\"/>");
            xml.markup(appendFlags(markup, content.triggered.get(t)).append("</fx:FRAME-TRIGGERING>"));
        });
        xml.line().value("flexray:FLEXRAY-CHANNEL-NAME", channel).close();
    }

    private static StringBuilder appendFlags(StringBuilder markup, Frame frame) {
        String flags = Stream.of(Frame.Flag.PREAMBLE, Frame.Flag.DYNAMIC_LENGTH)
                .filter(frame::has)
                .map(flag -> " " + Extension.attributeOf(flag) + "=\"true\"")
                .collect(Collectors.joining());
        return flags.isEmpty()
                ? markup
                : markup.append("<fx:MANUFACTURER-EXTENSION><flexslot:" + Extension.SETTINGS + flags
                        + "/></fx:MANUFACTURER-EXTENSION>");
    }

    private static void writeAskedTiming(XmlOut xml, Timing timing) throws XMLStreamException {
        boolean onEvents = timing.isSentOnEvents();
        if (timing.isCyclic() || onEvents) {
            xml.open("fx:TIMINGS");
            if (timing.isCyclic()) {
                xml.open("fx:CYCLIC-TIMING")
                        .open("fx:REPEATING-TIME-RANGE")
                        .value("fx:VALUE", duration(timing.period()))
                        .close(2);
            }
            if (onEvents) {
                xml.open("fx:EVENT-CONTROLLED-TIMING")
                        .open("fx:DEBOUNCE-TIME-RANGE")
                        .value("fx:VALUE", duration(timing.leastGap()))
                        .close(2);
            }
            xml.close();
        }
    }

    static String duration(long micros) {
        return "PT" + BigDecimal.valueOf(micros, 6).stripTrailingZeros().toPlainString() + "S";
    }

    private static void writeFrames(XmlOut xml, VariantContent content) throws XMLStreamException {
        List<String> shortNames = content.frames.shortNames();
        xml.list("fx:FRAMES", content.frames.numbers(), number -> {
            Frame frame = content.frames.get(number);
            xml.entity("fx:FRAME", "F" + number).names(shortNames.get(number), frame.name());
            if (frame.bytes() > 0) {
                xml.value("fx:BYTE-LENGTH", frame.bytes());
            }
            xml.value("fx:FRAME-TYPE", frame.kind()).list("fx:PDU-INSTANCES", frame.pdus(), held -> {
                int pdu = content.pdus.numberOf(held.pdu());
                xml.open("fx:PDU-INSTANCE")
                        .attribute("ID", "F" + number + "P" + pdu + "_" + held.position())
                        .reference("fx:PDU-REF", "P" + pdu)
                        .value("fx:BIT-POSITION", held.position())
                        .value("fx:IS-HIGH-LOW-BYTE-ORDER", frame.has(Frame.Flag.BIG_ENDIAN_PDUS));
                if (held.updateBit() != SignalInstance.NONE) {
                    xml.value("fx:PDU-UPDATE-BIT-POSITION", held.updateBit());
                }
                xml.close();
            });
            xml.close();
        });
    }

    private void writeSignal(XmlOut xml, int index, VariantContent content) throws XMLStreamException {
        Signal signal = database.signal(index);
        xml.entity("fx:SIGNAL", "S" + index)
                .names(signalNames.get(index), signal.name())
                .comment(signal.comment());
        if (signal.coding().startValue().isPresent()) {
            xml.value("fx:DEFAULT-VALUE", signal.coding().startValue().get());
        }
        Extension.write(
                Extension.open(xml.reference("fx:CODING-REF", codings.idOf(index)), Extension.REQUIREMENTS),
                OwnNotes.of(signal, database.cluster()));
        xml.attribute("BYTE-ORDER", signal.coding().byteOrder().name());
        // Sender and receivers need a note where ports cannot tell them: for a signal in no frame, and where the ECU
        // that houses the gateway may take a signal for itself or only to forward it.
        if (!content.signalsInFrames.get(index)
                || !bus.profile().gateway().host().isEmpty()) {
            Integer sender = nodes.get(signal.sender());
            xml.attribute("SENDER", sender == null ? "" : VariantContent.nodeId(sender))
                    .attribute(
                            "RECEIVERS",
                            Arrays.stream(receivers[index])
                                    .mapToObj(VariantContent::nodeId)
                                    .collect(Collectors.joining(" ")));
        }
        xml.close(3);
    }
}
