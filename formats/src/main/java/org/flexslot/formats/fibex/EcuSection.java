package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;

/** The ECUs of one variant with their controllers, connectors and ports, and the gateway's mappings. */
final class EcuSection {
    private record Mapping(Placement original, Frames.Frame source, Placement image, Frames.Frame target) {}

    private final Network network;
    private final Schedule schedule;
    private final int variant;
    private final List<Frames.Frame> frames;
    private final List<String> shortNames;
    /** By node (the gateway, then the ECUs), the frames that it reads. */
    private final List<BitSet> inputs;

    private final List<BitSet> outputs;
    private final List<Mapping> mappings = new ArrayList<>();

    EcuSection(Network network, Schedule schedule, int variant, List<Frames.Frame> frames, List<String> shortNames) {
        this.network = network;
        this.schedule = schedule;
        this.variant = variant;
        this.frames = frames;
        this.shortNames = shortNames;
        inputs = Stream.generate(BitSet::new).limit(shortNames.size()).toList();
        outputs = Stream.generate(BitSet::new).limit(shortNames.size()).toList();
        connect();
    }

    static String idOf(int node) {
        return "E" + node;
    }

    private void connect() {
        Map<Integer, Placement> images = new HashMap<>();
        Map<Integer, Frames.Frame> imageFrames = new HashMap<>();
        for (Frames.Frame frame : frames) {
            for (Placement p : frame.contents()) {
                if (p.isImage() && p.cycle() == frame.baseCycle()) {
                    images.put(p.transmission(), p);
                    imageFrames.put(p.transmission(), frame);
                }
            }
        }
        for (Frames.Frame frame : frames) {
            outputs.get(frame.sender()).set(frame.id());
            for (Placement p : frame.contents()) {
                addReaders(frame, p);
                Placement image = p.isImage() ? null : images.get(p.transmission());
                if (image != null) {
                    inputs.get(network.gateway()).set(frame.id());
                }
                if (image != null && p.cycle() == frame.baseCycle()) {
                    mappings.add(new Mapping(p, frame, image, requireNonNull(imageFrames.get(p.transmission()))));
                }
            }
        }
    }

    /** A common receiver takes the original, and leaves the image to the one-port ones. */
    private void addReaders(Frames.Frame frame, Placement placement) {
        for (int receiver : network.transmission(placement.transmission()).receivers()) {
            Wiring wiring = schedule.assignment().of(receiver);
            if (wiring.reaches(frame.channel()) && !(placement.isImage() && wiring == Wiring.AB)) {
                inputs.get(receiver).set(frame.id());
            }
        }
    }

    void write(XmlOut xml, Map<String, String> parameters) throws XMLStreamException {
        boolean hasGateway = !network.bus().singleChannel();
        List<Integer> nodes = IntStream.concat(
                        IntStream.range(0, network.ecus().size()),
                        hasGateway ? IntStream.of(network.gateway()) : IntStream.empty())
                .filter(node -> network.ecu(node).variants().contains(variant))
                .boxed()
                .toList();
        xml.list("fx:ECUS", nodes, node -> writeNode(xml, node, parameters));
        if (hasGateway) {
            xml.line()
                    .open("fx:GATEWAYS")
                    .entity("fx:GATEWAY", "Gateway")
                    .value("ho:SHORT-NAME", shortNames.get(network.gateway()))
                    .reference("fx:ECU-REF", idOf(network.gateway()))
                    .open("fx:MANUFACTURER-EXTENSION");
            xml.list(
                    "flexslot:SIGNAL-MAPPINGS",
                    mappings,
                    mapping -> xml.line()
                            .open("flexslot:SIGNAL-MAPPING")
                            .attribute("SIGNAL", "S" + mapping.original().transmission())
                            .attribute("SOURCE", FibexWriter.instanceId(mapping.source(), mapping.original()))
                            .attribute("TARGET", FibexWriter.instanceId(mapping.target(), mapping.image()))
                            .close());
            xml.close(3);
        }
    }

    private void writeNode(XmlOut xml, int node, Map<String, String> parameters) throws XMLStreamException {
        String id = idOf(node);
        xml.entity("fx:ECU", id)
                .names(shortNames.get(node), network.senderName(node))
                .open("fx:CONTROLLERS")
                .entity("fx:CONTROLLER", id + "_Controller")
                .attribute("xsi:type", "flexray:CONTROLLER-TYPE")
                .value("ho:SHORT-NAME", shortNames.get(node))
                .open("flexray:KEY-SLOT-USAGE");
        Optional<KeySlot> key =
                schedule.keySlots().stream().filter(slot -> slot.ecu() == node).findAny();
        if (key.isPresent()) {
            xml.value("flexray:STARTUP-SYNC", key.get().slot()).close();
        } else {
            xml.open("flexray:NONE").close(2);
        }
        xml.parameters(parameters);
        xml.close(2).line().open("fx:CONNECTORS");
        for (Channel channel : network.bus().channels()) {
            if (node == network.gateway() || schedule.assignment().of(node).reaches(channel)) {
                xml.entity("fx:CONNECTOR", id + "_" + channel)
                        .attribute("xsi:type", "flexray:CONNECTOR-TYPE")
                        .reference("fx:CHANNEL-REF", "Channel" + channel)
                        .reference("fx:CONTROLLER-REF", id + "_Controller");
                writePorts(xml, "fx:INPUTS", "fx:INPUT-PORT", id + "i", inputs.get(node), channel);
                writePorts(xml, "fx:OUTPUTS", "fx:OUTPUT-PORT", id + "o", outputs.get(node), channel);
                xml.value("flexray:WAKE-UP-CHANNEL", false).close();
            }
        }
        xml.close(2);
    }

    private void writePorts(XmlOut xml, String list, String port, String idPrefix, BitSet frameIds, Channel channel)
            throws XMLStreamException {
        xml.list(
                list,
                frameIds.stream()
                        .filter(frame -> frames.get(frame).channel() == channel)
                        .boxed()
                        .toList(),
                frame -> xml.entity(port, idPrefix + frame)
                        .reference("fx:FRAME-TRIGGERING-REF", "T" + frame)
                        .open("fx:COMPLETE-FRAME")
                        .close(2));
    }
}
