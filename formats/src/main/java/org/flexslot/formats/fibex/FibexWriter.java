package org.flexslot.formats.fibex;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Coding;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;

/** Writes a schedule as FIBEX 3.1.0, one file per variant. Threads may write different variants at once. */
public final class FibexWriter {
    static final String PROJECT_ID = "flexslot";
    /** The extension element that holds what FIBEX has no place for: exact receivers, window, fault tolerance. */
    static final String REQUIREMENTS = "REQUIREMENTS";

    private final Network network;
    private final Schedule schedule;
    private final List<String> ecuNames;
    private final List<String> signalNames;
    private final List<VariantSet> placementVariants;

    public FibexWriter(Network network, Schedule schedule) {
        this.network = network;
        this.schedule = schedule;
        ecuNames = ShortNames.of(network.senders().stream().map(Ecu::name).toList());
        signalNames = ShortNames.of(
                network.transmissions().stream().map(Transmission::name).toList());
        placementVariants = schedule.placements().stream()
                .map(p -> network.variantsOf(p, schedule.assignment()))
                .toList();
    }

    /** The signals that a baseline keeps at bits where their byte order cannot be expressed, and that take the bus's. */
    public static List<String> reorderedSignals(Network network, Schedule schedule) {
        return schedule.placements().stream()
                .filter(p -> isBigEndian(network, p)
                        != network.transmission(p.transmission()).coding().isBigEndianOn(network.bus()))
                .map(p -> network.transmission(p.transmission()).name())
                .distinct()
                .toList();
    }

    private static boolean isBigEndian(Network network, Placement placement) {
        Transmission signal = network.transmission(placement.transmission());
        boolean busBig = network.bus().bigEndian();
        boolean big = signal.coding().isBigEndianOn(network.bus());
        return BitPositions.allows(busBig, big, placement.offset(), signal.bits()) ? big : busBig;
    }

    public void write(int variant, OutputStream out) throws IOException {
        List<Placement> placements = IntStream.range(0, placementVariants.size())
                .filter(i -> placementVariants.get(i).contains(variant))
                .mapToObj(schedule.placements()::get)
                .toList();
        List<KeySlot> keySlots = schedule.keySlots().stream()
                .filter(key -> network.ecu(key.ecu()).variants().contains(variant))
                .toList();
        List<Frames.Frame> frames = Frames.of(network, placements, keySlots);
        BusTiming timing = new BusTiming(network.bus(), schedule.slots());
        try {
            XmlOut xml = new XmlOut(out, "byte-order=" + (network.bus().bigEndian() ? "big" : "little"));
            xml.attribute(
                            "xsi:schemaLocation",
                            "http://www.asam.net/xml/fbx/all http://www.asam.net/xml/fbx/3_1_0/xsd/fibex4multiplatform.xsd")
                    .attribute("VERSION", "3.1.0");
            xml.entity("fx:PROJECT", PROJECT_ID)
                    .names("Vehicle", network.hasVariants() ? network.variants().get(variant) : "Vehicle")
                    .close();
            xml.line().open("fx:ELEMENTS");
            writeCluster(xml, timing);
            writeChannels(xml, frames);
            new EcuSection(network, schedule, variant, frames, ecuNames)
                    .write(xml, ProtocolParameters.ofController(timing));
            writePdus(xml, frames);
            writeFrames(xml, frames);
            Codings codings = writeSignals(xml, variant);
            xml.line().close();
            if (!placements.isEmpty()) {
                codings.write(xml);
            }
            xml.finish();
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void writeCluster(XmlOut xml, BusTiming timing) throws XMLStreamException {
        xml.line()
                .open("fx:CLUSTERS")
                .entity("fx:CLUSTER", "Cluster")
                .attribute("xsi:type", "flexray:CLUSTER-TYPE")
                .value("ho:SHORT-NAME", "FlexRay")
                .value("fx:SPEED", network.bus().bitRate())
                .value("fx:IS-HIGH-LOW-BIT-ORDER", true)
                .value("fx:BIT-COUNTING-POLICY", "SAWTOOTH")
                .typed("fx:PROTOCOL", "flexray:PROTOCOL-TYPE", "FlexRay")
                .value("fx:PROTOCOL-VERSION", network.bus().protocol())
                .open("fx:CHANNEL-REFS");
        for (Channel channel : network.bus().channels()) {
            xml.reference("fx:CHANNEL-REF", "Channel" + channel);
        }
        xml.close().value("fx:MEDIUM", "ELECTRICAL");
        xml.parameters(ProtocolParameters.ofCluster(timing));
        xml.close(2);
    }

    private void writeChannels(XmlOut xml, List<Frames.Frame> frames) throws XMLStreamException {
        xml.line().open("fx:CHANNELS");
        for (Channel channel : network.bus().channels()) {
            xml.entity("fx:CHANNEL", "Channel" + channel)
                    .attribute("xsi:type", "flexray:CHANNEL-TYPE")
                    .value("ho:SHORT-NAME", "Channel_" + channel);
            xml.list(
                    "fx:FRAME-TRIGGERINGS",
                    frames.stream().filter(frame -> frame.channel() == channel).toList(),
                    frame -> xml.entity("fx:FRAME-TRIGGERING", "T" + frame.id())
                            .open("fx:TIMINGS")
                            .open("fx:ABSOLUTELY-SCHEDULED-TIMING")
                            .typed("fx:SLOT-ID", "flexray:SLOT-ID-TYPE", frame.slot())
                            .typed("fx:BASE-CYCLE", "flexray:CYCLE-COUNTER-TYPE", frame.baseCycle())
                            .typed("fx:CYCLE-REPETITION", "flexray:CYCLE-REPETITION-TYPE", frame.repetition())
                            .close(2)
                            .reference("fx:FRAME-REF", "F" + frame.id())
                            .close());
            xml.line().value("flexray:FLEXRAY-CHANNEL-NAME", channel).close();
        }
        xml.close();
    }

    private void writePdus(XmlOut xml, List<Frames.Frame> frames) throws XMLStreamException {
        xml.list("fx:PDUS", frames, frame -> {
            xml.entity("fx:PDU", "P" + frame.id())
                    .value("ho:SHORT-NAME", "PDU_" + frame.name())
                    .value("fx:BYTE-LENGTH", 2 * network.bus().payloadWords())
                    .value("fx:PDU-TYPE", "APPLICATION");
            xml.list("fx:SIGNAL-INSTANCES", frame.contents(), p -> {
                boolean big = isBigEndian(network, p);
                xml.entity("fx:SIGNAL-INSTANCE", instanceId(frame, p))
                        .value(
                                "fx:BIT-POSITION",
                                BitPositions.toPosition(
                                        network.bus().bigEndian(),
                                        big,
                                        p.offset(),
                                        network.transmission(p.transmission()).bits()))
                        .value("fx:IS-HIGH-LOW-BYTE-ORDER", big)
                        .reference("fx:SIGNAL-REF", "S" + p.transmission())
                        .close();
            });
            xml.close();
        });
    }

    static String instanceId(Frames.Frame frame, Placement placement) {
        return "I" + frame.id() + "_" + placement.offset();
    }

    private void writeFrames(XmlOut xml, List<Frames.Frame> frames) throws XMLStreamException {
        xml.list(
                "fx:FRAMES",
                frames,
                frame -> xml.entity("fx:FRAME", "F" + frame.id())
                        .value("ho:SHORT-NAME", "Frame_" + frame.name())
                        .value("fx:BYTE-LENGTH", 2 * network.bus().payloadWords())
                        .value("fx:FRAME-TYPE", "APPLICATION")
                        .open("fx:PDU-INSTANCES")
                        .open("fx:PDU-INSTANCE")
                        .attribute("ID", "FP" + frame.id())
                        .reference("fx:PDU-REF", "P" + frame.id())
                        .value("fx:BIT-POSITION", 0)
                        .value("fx:IS-HIGH-LOW-BYTE-ORDER", false)
                        .close(3));
    }

    private Codings writeSignals(XmlOut xml, int variant) throws XMLStreamException {
        Codings codings = new Codings();
        List<Integer> present = IntStream.range(0, signalNames.size())
                .filter(s -> network.transmission(s).variants().contains(variant))
                .boxed()
                .toList();
        xml.list("fx:SIGNALS", present, s -> {
            Transmission signal = network.transmission(s);
            xml.entity("fx:SIGNAL", "S" + s)
                    .names(signalNames.get(s), signal.name())
                    .reference("fx:CODING-REF", codings.idOf(signal));
            writeRequirements(xml, signal, variant);
            xml.close();
        });
        return codings;
    }

    private void writeRequirements(XmlOut xml, Transmission signal, int variant) throws XMLStreamException {
        StringJoiner receivers = new StringJoiner(" ");
        for (int receiver : signal.receivers()) {
            if (network.ecu(receiver).variants().contains(variant)) {
                receivers.add(EcuSection.idOf(receiver));
            }
        }
        long cycle = network.bus().cycleMicros();
        xml.open("fx:MANUFACTURER-EXTENSION")
                .open("flexslot:" + REQUIREMENTS)
                .attribute("RECEIVERS", receivers.toString());
        if (signal.endCycle() - signal.firstCycle() < signal.period()) {
            xml.attribute("RELEASE", Long.toString(signal.firstCycle() * cycle))
                    .attribute("DEADLINE", Long.toString(signal.endCycle() * cycle));
        }
        if (signal.faultTolerant()) {
            xml.attribute("FAULT-TOLERANT", "true");
        }
        if (signal.coding().equals(Coding.RAW)) {
            xml.attribute("RAW", "true");
        }
        xml.close(2);
    }
}
