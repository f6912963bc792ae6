package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.SignalInstance;
import org.jspecify.annotations.Nullable;

/** The gateway and the ECUs of one variant, with their controllers, connectors and ports. */
final class EcuSection {
    private final VariantContent content;
    private final Database database;
    private final List<String> shortNames;
    private final int gateway;

    private final int[][] receivers;
    private final StringBuilder port = new StringBuilder();

    /** By node and channel, the triggerings that it has a port for. */
    private final BitSet[][] inputs;

    private final BitSet[][] outputs;

    /** By signal, the first instance in which the gateway sends it, and in which its own sender does. */
    private final @Nullable String[] images;

    private final @Nullable String[] originals;

    /** Takes each signal's receivers by their index. */
    EcuSection(VariantContent content, Map<String, Integer> nodes, List<String> shortNames, int[][] receivers) {
        this.content = content;
        this.database = content.database;
        this.shortNames = shortNames;
        this.receivers = receivers;
        gateway = IntStream.range(0, nodes.size())
                .filter(node -> database.nodes().get(node).role() == Role.GATEWAY
                        || database.nodes()
                                .get(node)
                                .name()
                                .equals(database.cluster().profile().gateway().host()))
                .findFirst()
                .orElse(-1);
        inputs = byChannel(nodes.size());
        outputs = byChannel(nodes.size());
        images = new String[database.signals().size()];
        originals = new String[database.signals().size()];
        int[] senders = content.triggered.stream()
                .mapToInt(frame -> nodes.getOrDefault(frame.sender(), -1))
                .toArray();
        for (boolean ofGateway : List.of(true, false)) {
            for (int t = 0; t < senders.length && gateway >= 0; t++) {
                if ((senders[t] == gateway && !holdsOwnPdus(content.triggered.get(t))) == ofGateway) {
                    noteInstances(t, ofGateway ? images : originals);
                }
            }
        }
        for (int t = 0; t < senders.length; t++) {
            Frame frame = content.triggered.get(t);
            if (senders[t] >= 0) {
                outputs[senders[t]][frame.channel().index()].set(t);
            }
            for (String reader : frame.readers()) {
                inputs[requireNonNull(nodes.get(reader))][frame.channel().index()].set(t);
            }
        }
    }

    private static BitSet[][] byChannel(int nodes) {
        return Stream.generate(() -> new BitSet[] {new BitSet(), new BitSet()})
                .limit(nodes)
                .toArray(BitSet[][]::new);
    }

    private static boolean holdsOwnPdus(Frame frame) {
        return frame.pdus().stream().anyMatch(held -> held.pdu().sender().equals(frame.sender()));
    }

    private void noteInstances(int triggering, @Nullable String[] first) {
        for (int pdu : content.pdusOf[triggering]) {
            List<SignalInstance> instances = content.pdus.get(pdu).signals();
            for (int i = 0; i < instances.size(); i++) {
                int signal = instances.get(i).signal();
                if (first[signal] == null && content.has(signal) && (first == images || images[signal] != null)) {
                    first[signal] = VariantContent.appendInstanceId(new StringBuilder(), pdu, i)
                            .toString();
                }
            }
        }
    }

    private StringBuilder openPort(String direction, int node, int triggering) {
        port.setLength(0);
        return port.append("\n<fx:")
                .append(direction)
                .append("-PORT ID=\"E")
                .append(node + 1)
                .append(direction.equals("INPUT") ? 'i' : 'o')
                .append(triggering)
                .append("\"><fx:FRAME-TRIGGERING-REF ID-REF=\"T")
                .append(triggering)
                .append("\"/>");
    }

    /** Names the PDUs and signals that the node takes, unless that is all. The gateway takes what it forwards. */
    private StringBuilder input(int triggering, int node) {
        Channel channel = content.triggered.get(triggering).channel();
        int start = openPort("INPUT", node, triggering).length();
        boolean takesAll = true;
        port.append("<fx:INCLUDED-PDUS>");
        int empty = port.length();
        int[] pdus = content.pdusOf[triggering];
        for (int n = 0; n < pdus.length; n++) {
            int before = port.length();
            port.append("<fx:INCLUDED-PDU ID=\"E")
                    .append(node + 1)
                    .append('i')
                    .append(triggering)
                    .append('_')
                    .append(n)
                    .append("\"><fx:PDU-TRIGGERING-REF ID-REF=\"")
                    .append(VariantContent.pduTriggeringId(channel, pdus[n]))
                    .append("\"/>");
            int signalsStart = port.length();
            port.append("<fx:INCLUDED-SIGNALS>");
            int left = appendSignals(pdus[n], node);
            takesAll &= left == 0;
            if (left == 0) {
                port.setLength(signalsStart);
                port.append("<fx:COMPLETE-PDU/></fx:INCLUDED-PDU>");
            } else if (left > 0) {
                port.append("</fx:INCLUDED-SIGNALS></fx:INCLUDED-PDU>");
            } else {
                port.setLength(before);
            }
        }
        if (takesAll || port.length() == empty) {
            port.setLength(start);
            return port.append("<fx:COMPLETE-FRAME/></fx:INPUT-PORT>");
        }
        return port.append("</fx:INCLUDED-PDUS></fx:INPUT-PORT>");
    }

    /** Returns how many of the PDU's signals the node leaves, or -1 if there are some and it leaves them all. */
    private int appendSignals(int pdu, int node) {
        int[] signals = content.signalsOf(pdu);
        int left = 0;
        int taken = 0;
        for (int i = 0; i < signals.length; i++) {
            int signal = signals[i];
            boolean takes = node == gateway && images[signal] != null;
            for (int receiver : receivers[signal]) {
                takes |= receiver == node;
            }
            if (takes && content.has(signal)) {
                taken++;
                VariantContent.appendInstanceId(
                                port.append("<fx:INCLUDED-SIGNAL><fx:SIGNAL-INSTANCE-REF ID-REF=\""), pdu, i)
                        .append("\"/></fx:INCLUDED-SIGNAL>");
            } else if (content.has(signal)) {
                left++;
            }
        }
        return taken == 0 && left > 0 ? -1 : left;
    }

    void write(XmlOut xml) throws XMLStreamException {
        if (gateway >= 0) {
            xml.line()
                    .open("fx:GATEWAYS")
                    .entity("fx:GATEWAY", "Gateway")
                    .value("ho:SHORT-NAME", shortNames.get(gateway))
                    .reference("fx:ECU-REF", VariantContent.nodeId(gateway))
                    .open("fx:MANUFACTURER-EXTENSION");
            xml.list(
                    "flexslot:SIGNAL-MAPPINGS",
                    IntStream.range(0, originals.length)
                            .filter(signal -> originals[signal] != null)
                            .boxed()
                            .toList(),
                    signal -> xml.markup("\n<flexslot:SIGNAL-MAPPING SIGNAL=\"S" + signal + "\" SOURCE=\""
                            + originals[signal] + "\" TARGET=\"" + images[signal] + "\"/>"));
            xml.close(3);
        }
        List<Integer> fitted = IntStream.range(0, shortNames.size())
                .filter(node -> Database.includes(database.nodes().get(node).variants(), content.variant))
                .boxed()
                .toList();
        xml.line().list("fx:ECUS", fitted, node -> writeNode(xml, node));
    }

    private void writeNode(XmlOut xml, int index) throws XMLStreamException {
        Node node = database.nodes().get(index);
        String id = VariantContent.nodeId(index);
        xml.entity("fx:ECU", id)
                .names(shortNames.get(index), node.name())
                .comment(node.comment())
                .open("fx:CONTROLLERS")
                .entity("fx:CONTROLLER", id + "_Controller")
                .attribute("xsi:type", "flexray:CONTROLLER-TYPE")
                .value("ho:SHORT-NAME", shortNames.get(index));
        Extension.writeAutosarOnly(xml, node.parameters());
        xml.open("flexray:KEY-SLOT-USAGE");
        if (node.keySlot().isPresent()) {
            xml.value(
                            node.keySlot().get().coldStart() ? "flexray:STARTUP-SYNC" : "flexray:SYNC",
                            node.keySlot().get().slot())
                    .close();
        } else {
            xml.open("flexray:NONE").close(2);
        }
        xml.parameters(node.parameters());
        List<Channel> channels = Channel.BOTH.stream()
                .filter(channel ->
                        node.wiring().filter(wiring -> wiring.reaches(channel)).isPresent())
                .toList();
        xml.close(2).line().list("fx:CONNECTORS", channels, channel -> {
            xml.entity("fx:CONNECTOR", id + "_" + channel)
                    .attribute("xsi:type", "flexray:CONNECTOR-TYPE")
                    .reference("fx:CHANNEL-REF", "Channel" + channel)
                    .reference("fx:CONTROLLER-REF", id + "_Controller");
            xml.list(
                    "fx:INPUTS",
                    inputs[index][channel.index()].stream().boxed().toList(),
                    t -> xml.markup(input(t, index)));
            xml.list(
                    "fx:OUTPUTS",
                    outputs[index][channel.index()].stream().boxed().toList(),
                    t -> xml.markup(openPort("OUTPUT", index, t).append("<fx:COMPLETE-FRAME/></fx:OUTPUT-PORT>")));
            xml.value("flexray:WAKE-UP-CHANNEL", node.wakes(channel)).close();
        });
        if (node.role() == Role.PINNED_A || node.role() == Role.PINNED_B) {
            Extension.open(xml, Extension.PIN)
                    .attribute("CHANNEL", node.role().channels())
                    .close(2);
        }
        xml.close();
    }
}
