package org.flexslot.formats.arxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.formats.Samples;
import org.flexslot.formats.fibex.RandomDatabase;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.InputException;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Most tests read the export without flexslot's notes, so that they see what another tool would. */
class ArxmlWriterTest {
    private static final Timing TEN_MS = Timing.every(10_000);
    private static final FrameTiming SLOT_3 = new FrameTiming(3, 1, 2);

    private final TestBus bus = new TestBus();

    @Property(seed = "1", tries = 300)
    void whateverIsInAFrameSurvivesArxmlAndBack(@ForAll long seed) throws IOException {
        Database database = RandomDatabase.of(seed);
        Database read = XmlFiles.database(XmlFiles.arxml(database));

        List<Pdu> sent = database.messages().stream()
                .filter(pdu -> database.frames().stream()
                        .anyMatch(frame -> frame.pdus().get(0).pdu().equals(pdu)))
                .toList();
        List<Integer> kept = sent.stream()
                .flatMap(pdu -> pdu.signals().stream())
                .map(SignalInstance::signal)
                .toList();
        assertThat(read.signals())
                .isEqualTo(sent.stream()
                        .flatMap(pdu -> pdu.signals().stream())
                        .map(at -> asArxmlStatesIt(database.signal(at.signal()), at))
                        .toList());
        assertThat(read.messages())
                .isEqualTo(
                        sent.stream().map(pdu -> pdu.renumbered(kept::indexOf)).toList());
        assertThat(read.frames())
                .isEqualTo(database.frames().stream()
                        .map(frame -> frame.withPdus(pdu -> pdu.renumbered(kept::indexOf)))
                        .map(ArxmlWriterTest::withEachTimingOnce)
                        .toList());
        assertThat(read.nodes()).isEqualTo(database.nodes());
        // ARXML counts the payload in words, and always reads under the autosar profile.
        Cluster inWords =
                database.cluster().withPayloadBits(16 * database.cluster().bus().payloadWords());
        assertThat(read.cluster())
                .usingRecursiveComparison()
                .ignoringFields("profile")
                .isEqualTo(inWords);
        assertThat(read.cluster().profile().hasPdus()).isTrue();
    }

    /** AUTOSAR has no validity ERROR, and a signal has no byte order but that of its mapping. */
    private static Signal asArxmlStatesIt(Signal signal, SignalInstance at) {
        Coding was = signal.coding();
        Coding.ByteOrder order =
                was.byteOrder() == Coding.ByteOrder.ANY ? was.byteOrder() : Coding.ByteOrder.of(at.bigEndian());
        List<Coding.Limit> limits = was.limits().stream()
                .map(limit -> new Coding.Limit(
                        limit.physical(), limit.range(), limit.validity().replace("ERROR", "NOT-VALID")))
                .toList();
        return copy(
                signal,
                signal.variants(),
                new Coding(was.type(), order, was.unit(), was.scales(), was.labels(), limits, was.startValue()));
    }

    /** Extracts for several ECUs repeat a triggering's timings, so the reader drops repeats. */
    private static Frame withEachTimingOnce(Frame frame) {
        return new Frame(
                frame.name(),
                frame.bytes(),
                frame.kind(),
                frame.channel(),
                frame.timings().stream().distinct().toList(),
                frame.sender(),
                frame.readers(),
                frame.pdus(),
                frame.variants());
    }

    private static Signal copy(Signal signal, VariantSet variants, Coding coding) {
        return new Signal(
                signal.name(),
                signal.sender(),
                signal.receivers(),
                signal.bits(),
                signal.timing(),
                signal.faultTolerant(),
                variants,
                coding,
                signal.comment(),
                signal.where());
    }

    @Property(seed = "2", tries = 100)
    void everyNameIsLegalAndEveryReferenceLeadsToAnElementOfItsKind(@ForAll long seed) throws IOException {
        String xml = XmlFiles.arxml(RandomDatabase.of(seed));
        assertThat(all("<SHORT-NAME>(.*?)<", xml)).allMatch(name -> name.matches("[a-zA-Z](_?[a-zA-Z0-9])*_?"));
        List<String> defined = new ArrayList<>();
        String[] paths = new String[32];
        // The writer indents by depth, so the names before an element give its path.
        Pattern.compile("\n( *)<([A-Z-]+)>\n *<SHORT-NAME>(.*?)<")
                .matcher(xml)
                .results()
                .forEach(named -> {
                    int depth = named.group(1).length();
                    String outer = "";
                    for (int d = 0; d < paths.length; d++) {
                        paths[d] = d < depth ? paths[d] : null;
                        outer = paths[d] == null ? outer : paths[d];
                    }
                    paths[depth] = outer + "/" + named.group(3);
                    defined.add(named.group(2) + "\">" + paths[depth]);
                });
        assertThat(defined).doesNotHaveDuplicates().containsAll(all(" DEST=\"(.*?)<", xml));
    }

    @Test
    void aMultiplexerHasAPageForEachCodeAndAStaticPart() throws IOException {
        int mode = signal("Mode");
        Pdu pdu = bus.message(
                "Cells",
                "Left",
                TEN_MS,
                List.of(
                        SignalInstance.at(mode, 0, false),
                        SignalInstance.at(signal("Always"), 8, false),
                        paged(signal("First"), 16, mode, 0L),
                        paged(signal("Shared"), 24, mode, 0L, 2L)));
        bus.send(pdu, "Left", A, SLOT_3, "Brake");
        String xml = XmlFiles.foreignArxml(bus.database());
        assertThat(all("<SELECTOR-FIELD-CODE>(.*?)<", xml)).containsExactly("0", "2");
        assertThat(all("<SEGMENT-POSITION>(\\d+)<", xml)).containsExactly("0", "16", "8");
        assertThat(all("<SEGMENT-LENGTH>(.*?)<", xml)).containsExactly("8", "16", "8");
        Database read = XmlFiles.database(xml);
        assertThat(read.messages().get(0).signals())
                .map(at -> read.signal(at.signal()).name() + "@" + at.position()
                        + at.selection()
                                .map(when -> " " + read.signal(when.selector()).name() + when.codes())
                                .orElse(""))
                .containsExactlyInAnyOrder("Mode@0", "Always@8", "First@16 Mode[0]", "Shared@24 Mode[0, 2]");
    }

    @Test
    void groupsAndUpdateBitsAreStatedForOtherTools() throws IOException {
        int first = signal("First");
        int second = signal("Second");
        Pdu pdu = bus.message(
                "Pair",
                "Left",
                TEN_MS,
                List.of(
                        new SignalInstance(first, 0, false, 40, Optional.empty()),
                        SignalInstance.at(second, 8, false),
                        SignalInstance.at(signal("Alone"), 23, true)),
                new Pdu.SignalGroup("Both", List.of(first, second)));
        bus.send(new Frame.PduInstance(pdu, 16, 127), "Left", A, List.of(SLOT_3), List.of("Brake"));
        Database read = readAsForeign();
        assertThat(read.messages()).containsExactly(pdu);
        assertThat(read.frames()).isEqualTo(bus.frames);
    }

    @ParameterizedTest
    @CsvSource({
        "UNSIGNED, false, false, IDENTICAL, NONE",
        "SIGNED, true, false, LINEAR, 2C",
        "UNSIGNED, false, true, TEXTTABLE, NONE",
        "FLOAT, true, true, SCALE_LINEAR_AND_TEXTTABLE, IEEE754"
    })
    void aCodingGetsItsCategoryAndBaseType(
            Coding.Type type, boolean isScaled, boolean hasLabel, String category, String encoding) throws IOException {
        Coding.Range seven = Coding.Range.of(new BigDecimal("7"), new BigDecimal("7"));
        Coding coding = new Coding(
                type,
                Coding.ByteOrder.LITTLE,
                "°C",
                isScaled ? Samples.linear("0.5", "-45") : List.of(),
                hasLabel ? List.of(new Coding.Label(seven, "<Broken>")) : List.of(),
                List.of(new Coding.Limit(false, seven, "NOT-AVAILABLE")),
                Optional.of(new BigDecimal("3")));
        int signal = bus.signal("Heat", "Left", TEN_MS, coding);
        bus.send(bus.message("Oil", "Left", TEN_MS, List.of(SignalInstance.at(signal, 0, false))), "Left", A, SLOT_3);
        assertThat(XmlFiles.arxml(bus.database()))
                .contains("<CATEGORY>" + category + "<", "<BASE-TYPE-ENCODING>" + encoding + "<");
        assertThat(readAsForeign().signal(0).coding()).isEqualTo(coding);
    }

    @Test
    void aDynamicFrameKeepsItsIdAndItsLeastGap() throws IOException {
        Timing event = new Timing(0, 0, Timing.NO_DEADLINE, 20_000, Timing.SendType.EVENT);
        bus.send(bus.single("Crash", "Left", event, "Brake"), "Left", A, new FrameTiming(57, 0, 1), "Brake");
        assertThat(XmlFiles.arxml(bus.database())).contains("<MINIMUM-DELAY>0.02<", "<TRANSFER-PROPERTY>TRIGGERED<");
        Database read = readAsForeign();
        assertThat(read.signals()).isEqualTo(bus.signals);
        assertThat(read.frames()).isEqualTo(bus.frames);
    }

    @Test
    void theGatewayMapsEachOriginalToItsImageAndOpensNeither() throws IOException {
        Pdu pdu = bus.single("Speed", "Right", TEN_MS, "Left");
        bus.send(pdu, "Right", B, SLOT_3, "GW");
        bus.send(pdu, "GW", A, new FrameTiming(4, 1, 2), "Left");
        String xml = XmlFiles.arxml(bus.database());
        assertThat(all("<(?:SOURCE|TARGET)-I-PDU-REF .*?>(.*?)<", xml))
                .containsExactly("/Topology/Chassis/ChannelB/PT_SpeedPdu", "/Topology/Chassis/ChannelA/PT_SpeedPdu");
        assertThat(all("<I-SIGNAL-PORT-REF .*?>/Ecus/(\\w+)", xml)).containsExactly("Left", "Right");
        assertThat(readAsForeign().signals()).isEqualTo(bus.signals);
    }

    @Test
    void keySlotsAndWiringAreStatedForOtherTools() throws IOException {
        bus.send(bus.single("Speed", "Left", TEN_MS), "Left", A, SLOT_3);
        List<Node> read = readAsForeign().nodes();
        assertThat(read)
                .map(Node::keySlot)
                .isEqualTo(bus.nodes.stream().map(Node::keySlot).toList());
        assertThat(read)
                .map(Node::wiring)
                .isEqualTo(bus.nodes.stream().map(Node::wiring).toList());
        assertThat(read).map(Node::role).containsExactly(Role.COMMON, Role.COMMON, Role.FREE, Role.FREE, Role.GATEWAY);
    }

    @Test
    void parametersTakeAutosarsNamesAndUnitsAndTheRestBecomeNotes() throws IOException {
        bus.parameters.put("MACROTICK", "1.375");
        bus.parameters.put("N-I-T", "17");
        bus.parameters.put("MAX-INITIALIZATION-ERROR", "2.5");
        bus.send(bus.single("Speed", "Left", TEN_MS), "Left", A, SLOT_3);
        String xml = XmlFiles.arxml(bus.database());
        assertThat(xml)
                .contains(
                        "<CYCLE>0.005<",
                        "<MACROTICK-DURATION>0.000001375<",
                        "<NETWORK-IDLE-TIME>17<",
                        "<CYCLE-COUNT-MAX>63<",
                        "<SD GID=\"MAX-INITIALIZATION-ERROR\">2.5<");
        assertThat(XmlFiles.database(xml).cluster().parameters()).containsExactlyEntriesOf(bus.parameters);
    }

    @Test
    void aVariantsFileHoldsItsOwnSignalsAlone() throws IOException {
        int sport = signal("Spoiler");
        bus.signals.set(sport, copy(bus.signals.get(sport), VariantSet.of(1), TestBus.PLAIN));
        Pdu pdu = bus.message(
                "Body",
                "Left",
                TEN_MS,
                List.of(SignalInstance.at(sport, 0, false), SignalInstance.at(signal("Speed"), 8, false)));
        bus.send(pdu, "Left", A, SLOT_3, "Brake");
        Database both = new Database(
                bus.database().cluster(), List.of("Base", "Sport"), bus.nodes, bus.signals, bus.messages, bus.frames);
        Database read = XmlFiles.database(
                XmlFiles.arxml(both, 0, ArxmlRelease.DEFAULT), XmlFiles.arxml(both, 1, ArxmlRelease.DEFAULT));
        assertThat(read.variants()).containsExactly("Base", "Sport");
        assertThat(read.signals())
                .map(signal -> List.of(signal.name(), signal.variants()))
                .containsExactly(
                        List.of("Speed", VariantSet.of(0).union(VariantSet.of(1))),
                        List.of("Spoiler", VariantSet.of(1)));
    }

    @ParameterizedTest
    @CsvSource({"4.1.3, 4-1-3", "4.2.2, 4-2-2", "4.4.0, 00046", "r21-11, 00050", "00048, 00048"})
    void aReleaseChangesOnlyTheSchemasName(String name, String schema) throws IOException {
        Database database = RandomDatabase.of(1);
        assertThat(XmlFiles.arxml(database, 0, release(name)))
                .contains("AUTOSAR_" + schema + ".xsd")
                .isEqualTo(XmlFiles.arxml(database).replace("AUTOSAR_4-1-3", "AUTOSAR_" + schema));
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.2", "4.0.3", "00041", "latest"})
    void anOlderOrUnknownReleaseIsRefused(String name) {
        assertThatThrownBy(() -> release(name))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'" + name + "' is no AUTOSAR release");
    }

    private static ArxmlRelease release(String name) {
        return ArxmlRelease.of(new Settings().set(Settings.Key.ARXML_RELEASE, name, "--arxml-release"));
    }

    private int signal(String name) {
        return bus.signal(name, "Left", TEN_MS, TestBus.PLAIN, "Brake");
    }

    private static SignalInstance paged(int signal, int position, int selector, Long... codes) {
        return new SignalInstance(
                signal,
                position,
                false,
                SignalInstance.NONE,
                Optional.of(new SignalInstance.Selection(selector, List.of(codes))));
    }

    private Database readAsForeign() throws IOException {
        return XmlFiles.database(XmlFiles.foreignArxml(bus.database()));
    }

    private static List<String> all(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
