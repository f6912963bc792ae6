package org.flexslot.formats.arxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flexslot.formats.arxml.XmlFiles.edited;
import static org.flexslot.formats.arxml.XmlFiles.sample;
import static org.flexslot.model.Channel.A;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads files that flexslot did not write. */
class ArxmlReaderTest {
    private static final String FLEXRAY = "cyclic-in-dynamic";

    @Test
    void readsAFlexRayClusterWithItsNodesAndFrames() throws IOException {
        Database read = XmlFiles.database(sample(FLEXRAY));
        assertThat(read.cluster().name()).isEqualTo("Rig");
        assertThat(read.cluster().cycleMicros()).isEqualTo(5000);
        assertThat(read.cluster().payloadBits()).isEqualTo(128);
        assertThat(read.cluster().bitRate()).isEqualTo(10_000_000);
        assertThat(read.cluster().singleChannel()).contains(true);
        assertThat(read.cluster().parameters())
                .containsEntry("MACROTICK", "1")
                .containsEntry("STATIC-SLOT", "40")
                .containsEntry("N-I-T", "280");
        assertThat(read.nodes())
                .map(node -> node.keySlot().orElseThrow())
                .containsExactly(new Node.KeySlotUse(1, true), new Node.KeySlotUse(2, true));
        assertThat(read.nodes().get(0).parameters())
                .containsEntry("LATEST-TX", "500")
                .doesNotContainKey("KEY-SLOT-ID");
        assertThat(read.frames())
                .map(frame ->
                        frame.name() + " " + frame.timings().get(0).slot() + " " + frame.sender() + frame.readers())
                .containsExactly(
                        "PumpFrame 1 Pump[Valve]",
                        "AlarmFrame 10 Valve[Pump]",
                        "TraceFrame 12 Pump[Valve]",
                        "ValveFrame 2 Valve[Pump]");
    }

    @Test
    void aCyclicPduOfTheDynamicSegmentStaysCyclicAndItsSignalsAreEvents() throws IOException {
        Database read = XmlFiles.database(sample(FLEXRAY));
        Pdu trace = read.messages().get(2);
        assertThat(trace.name()).isEqualTo("TracePdu");
        assertThat(trace.timing().isCyclic()).isTrue();
        assertThat(read.signal(trace.signals().get(0).signal()).isEvent()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"I-PDU-PORT-REFS", "FRAME-PORT-REFS"})
    void eitherKindOfPortIsEnough(String dropped) throws IOException {
        String whole = sample(FLEXRAY);
        String text = whole.replaceAll("(?s)<" + dropped + ">.*?</" + dropped + ">", "");
        assertThat(text).isNotEqualTo(whole);
        assertThat(XmlFiles.database(text)).isEqualTo(XmlFiles.database(whole));
    }

    @Test
    void aCycleCounterMeansOnceIn64Cycles() throws IOException {
        String text = sample(FLEXRAY)
                .replaceFirst(
                        "(?s)<COMMUNICATION-CYCLE>.*?</COMMUNICATION-CYCLE>",
                        "<COMMUNICATION-CYCLE><CYCLE-COUNTER><CYCLE-COUNTER>9</CYCLE-COUNTER></CYCLE-COUNTER></COMMUNICATION-CYCLE>");
        assertThat(XmlFiles.database(text).frames().get(0).timings()).containsExactly(new FrameTiming(1, 9, 64));
    }

    @Test
    void referencesLeadFromOneFileIntoAnother() throws IOException {
        String text = sample(FLEXRAY);
        int cut = text.lastIndexOf("<AR-PACKAGE>", text.indexOf("<SHORT-NAME>Frames<"));
        String first = text.substring(0, cut) + "</AR-PACKAGES></AUTOSAR>";
        String second = text.substring(0, text.indexOf("<AR-PACKAGE>")) + text.substring(cut);
        assertThat(XmlFiles.database(second, first)).isEqualTo(XmlFiles.database(text));
    }

    @Test
    void aReferenceThatLeadsNowhereIsNamed() throws IOException {
        String text = edited(sample(FLEXRAY), ">/Signals/Flow<", ">/Signals/Gone<");
        assertThat(XmlFiles.warnings(text)).anyMatch(line -> line.matches(".*in none of the files.*/Signals/Gone.*"));
        assertThat(XmlFiles.database(text).signals())
                .map(Signal::name)
                .contains("Alarm")
                .doesNotContain("Flow");
    }

    @Test
    void readsRelease3WithItsGroupsDataTypesAndRelativeReferences() throws IOException {
        Database read = XmlFiles.database(sample("release3"));
        assertThat(XmlFiles.lines(read)).containsExactly("Flow Pump>[Valve] 20000");
        assertThat(read.signal(0).bits()).isEqualTo(12);
        assertThat(read.signal(0).comment()).isEqualTo("Litres a minute");
        assertThat(read.signal(0).coding())
                .isEqualTo(new Coding(
                        Coding.Type.SIGNED,
                        Coding.ByteOrder.BIG,
                        "",
                        List.of(),
                        List.of(),
                        List.of(),
                        Optional.of(new BigDecimal("5"))));
        assertThat(read.messages())
                .containsExactly(new Pdu(
                        "PumpPdu",
                        4,
                        Pdu.APPLICATION,
                        0x8000_0123L,
                        "Pump",
                        Timing.every(20_000),
                        List.of(SignalInstance.at(0, 15, true)),
                        List.of(),
                        ""));
        assertThat(read.frames()).isEmpty();
    }

    @Test
    void aStartValueThatIsNoNumberCostsOnlyAWarning() throws IOException {
        String text = edited(sample("release3"), "0b101", "Off");
        assertThat(XmlFiles.database(text).signal(0).coding().startValue()).isEmpty();
        assertThat(XmlFiles.warnings(text)).anyMatch(line -> line.matches(".*start value.*Flow.*"));
    }

    @Test
    void aContainerIsOneSignal() throws IOException {
        String text = sample("container-overfull");
        assertThat(XmlFiles.database(text).signals())
                .map(signal -> signal.name() + " " + signal.bits())
                .containsExactly("Opening 8", "Crate 128");
        assertThat(XmlFiles.warnings(text)).anyMatch(line -> line.contains("Crate (3 PDUs)"));
    }

    @Test
    void aSecuredPduHoldsTheSignalsOfItsPayload() throws IOException {
        String text = sample("container-overfull")
                .replaceFirst(
                        "<CONTAINER-I-PDU>.*</CONTAINER-I-PDU>",
                        "<SECURED-I-PDU><SHORT-NAME>Crate</SHORT-NAME><LENGTH>16</LENGTH>"
                                + "<PAYLOAD-REF>/Net/Rig/Wire/PT_Part2</PAYLOAD-REF></SECURED-I-PDU>");
        Database read = XmlFiles.database(text);
        assertThat(XmlFiles.lines(read)).containsExactly("Reading2 Pump>[Valve] 10000", "Opening Valve>[Pump] 10000");
        assertThat(read.messages().get(0).bytes()).isEqualTo(16);
    }

    @Test
    void aSelectorFieldWithoutASignalBecomesOne() throws IOException {
        TestBus bus = new TestBus();
        int mode = bus.signal("Mode", "Left", Timing.NONE, TestBus.PLAIN);
        SignalInstance paged = new SignalInstance(
                bus.signal("Cell", "Left", Timing.NONE, TestBus.PLAIN),
                8,
                false,
                SignalInstance.NONE,
                Optional.of(new SignalInstance.Selection(mode, List.of(3L))));
        Pdu pdu = bus.message("Cells", "Left", Timing.NONE, List.of(SignalInstance.at(mode, 0, false), paged));
        bus.send(pdu, "Left", A, new FrameTiming(3, 0, 1));
        Database read = XmlFiles.database(XmlFiles.foreignArxml(bus.database())
                .replaceFirst("(?s)<I-SIGNAL-TO-I-PDU-MAPPING>.*?</I-SIGNAL-TO-I-PDU-MAPPING>", ""));
        assertThat(XmlFiles.lines(read)).containsExactly("Cells_Selector Left>[] 5000", "Cell Left>[] 5000");
        assertThat(read.messages().get(0).signals()).isEqualTo(pdu.signals());
    }

    @Test
    void aPduOfSeveralSendersIsTheFirstsAndNotFaultTolerant() throws IOException {
        TestBus bus = new TestBus();
        Pdu pdu = bus.single("Speed", "Left", Timing.NONE);
        bus.send(pdu, "Left", A, new FrameTiming(3, 0, 1));
        bus.send(pdu, "Right", A.other(), new FrameTiming(3, 0, 1));
        String text = XmlFiles.foreignArxml(bus.database());
        assertThat(XmlFiles.lines(XmlFiles.database(text))).containsExactly("Speed Left>[] 5000");
        assertThat(XmlFiles.warnings(text)).anyMatch(line -> line.matches(".*several senders.*SpeedPdu.*"));
    }

    @Test
    void flexRayIsReadBeforeCanUnlessAnotherClusterIsChosen() throws IOException {
        String[] files = {sample(FLEXRAY), sample("release3")};
        assertThat(XmlFiles.read(new Settings(), files).findings().warnings())
                .anyMatch(line -> line.matches(".*2 other cluster\\(s\\) are not read.*Body.*Seats.*"));
        assertThat(XmlFiles.lines(XmlFiles.read(cluster("body"), files).database()))
                .containsExactly("Flow Pump>[Valve] 20000");
        assertThatThrownBy(() -> XmlFiles.read(cluster("Seats"), files))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("the clusters are", "Rig", "Body", "--cluster");
    }

    @Test
    void aFileWithoutAUsableClusterIsRefused() throws IOException {
        String text = sample("release3").replace("CAN-CLUSTER", "ETHERNET-CLUSTER");
        assertThatThrownBy(() -> XmlFiles.database(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no FlexRay or CAN cluster");
    }

    /** The error names the line of the last {@code element} that starts at or before the edit. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <SLOT-ID>3<           | <SLOT-ID>0<               | <FLEXRAY-FRAME-TRIGGERING> | has slot 0
            CYCLE-REPETITION-2<   | CYCLE-REPETITION-3<       | <FLEXRAY-FRAME-TRIGGERING> | repetition '3'
            <CYCLE>0.005<         | <CYCLE>0<                 | <FLEXRAY-CLUSTER>          | CYCLE is out of range
            <FRAME-LENGTH>16<     | <FRAME-LENGTH>long<       | <FRAME-LENGTH>             | FRAME-LENGTH 'long'
            <START-POSITION>0<    | <START-POSITION>-8<       | <START-POSITION>           | START-POSITION '-8'
            <VALUE>0.01<          | <VALUE>soon<              | <VALUE>                    | VALUE 'soon'
            <LISTEN-NOISE>2<      | <LISTEN-NOISE>two<        | <LISTEN-NOISE>             | LISTEN-NOISE 'two'
            </FRAME-LENGTH>       | </LENGTH>                 | <FRAME-LENGTH>             | not well-formed XML
            """)
    void anErrorNamesItsLine(String old, String replacement, String element, String words) throws IOException {
        TestBus bus = new TestBus();
        bus.send(bus.single("Speed", "Left", Timing.every(10_000)), "Left", A, new FrameTiming(3, 0, 2));
        String text = XmlFiles.foreignArxml(bus.database());
        String damaged = edited(text, old, replacement);
        long line = text.substring(0, text.lastIndexOf(element, text.indexOf(old)) + 1)
                .lines()
                .count();
        assertThatThrownBy(() -> XmlFiles.database(damaged))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("file0.xml, line " + line + ":", words)
                .hasMessageNotContaining("problems in the input");
    }

    private static Settings cluster(String name) {
        return new Settings().set(Settings.Key.CLUSTER, name, "--cluster");
    }
}
