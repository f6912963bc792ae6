package org.flexslot.formats.arxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;

/** A bus from another tool reads the same from FIBEX as from ARXML. */
class SameBusTest {
    private static final UnaryOperator<String> WITHOUT_GATEWAY =
            text -> text.replaceAll("(?s)<fx:GATEWAYS>.*</fx:GATEWAYS>|<GATEWAY>.*</GATEWAY>", "");

    private final TestBus bus = new TestBus();

    @Property(seed = "1", tries = 300)
    void aRandomBusReadsAsTheSameSignals(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        TestBus drawn = new TestBus();
        List<String> expected = new ArrayList<>();
        for (int n = 0, count = random.nextInt(1, 9); n < count; n++) {
            expected.add(addRandomPdu(drawn, n, random));
        }
        Database read = readBoth(drawn, random.nextInt(4) == 0 ? WITHOUT_GATEWAY : UnaryOperator.identity());
        assertThat(XmlFiles.lines(read)).containsExactlyInAnyOrderElementsOf(expected);
    }

    /** Returns the line that its signal must read as. */
    private static String addRandomPdu(TestBus drawn, int n, SplittableRandom random) {
        String sender = pick(random, "Brake", "Engine", "Left", "Right", "GW");
        boolean isOnePort = sender.equals("Left") || sender.equals("Right");
        Channel home = isOnePort ? (sender.equals("Left") ? A : B) : pick(random, A, B);
        boolean isOnBoth = random.nextBoolean();
        boolean isStatic = random.nextInt(4) > 0;
        List<String> receivers = Stream.of("Brake", "Engine", "Left", "Right")
                .filter(ecu -> !ecu.equals(sender) && (isOnBoth || reaches(ecu, home)) && random.nextBoolean())
                .toList();
        long askedPeriod = pick(random, 0L, 1000L, 10_000L, 100_000L);
        Timing asked = random.nextBoolean()
                ? Timing.every(askedPeriod)
                : new Timing(
                        askedPeriod,
                        0,
                        Timing.NO_DEADLINE,
                        pick(random, 0L, 20_000L),
                        askedPeriod == 0 ? Timing.SendType.EVENT : Timing.SendType.CYCLIC_AND_EVENT);
        Pdu pdu = drawn.single("S" + n, sender, asked, receivers.toArray(String[]::new));
        int slot = 3 + 2 * n + (isStatic ? 0 : TestBus.STATIC_SLOTS);
        FrameTiming first = timing(slot, random);
        FrameTiming second = random.nextBoolean() ? first : timing(slot + random.nextInt(2), random);
        int secondPosition = pick(random, 0, 0, 64);
        List<String> readers = new ArrayList<>(readers(receivers, home));
        if (isOnBoth && isOnePort) {
            readers.add("GW");
        }
        drawn.send(new Frame.PduInstance(pdu, 0, SignalInstance.NONE), sender, home, List.of(first), readers);
        if (isOnBoth) {
            drawn.send(
                    new Frame.PduInstance(pdu, secondPosition, SignalInstance.NONE),
                    isOnePort ? "GW" : sender,
                    home.other(),
                    List.of(second),
                    readers(receivers, home.other()));
        }
        long onBus = (long) TestBus.CYCLE * Math.max(first.repetition(), isOnBoth ? second.repetition() : 0);
        long period = askedPeriod >= TestBus.CYCLE ? Math.min(askedPeriod, onBus) : onBus;
        boolean isTwin = isStatic && isOnBoth && !isOnePort && first.equals(second) && secondPosition == 0;
        return "S" + n + " " + sender + ">" + receivers + " " + (isStatic ? Long.toString(period) : "event")
                + (isTwin ? " FT" : "");
    }

    private static FrameTiming timing(int slot, SplittableRandom random) {
        int repetition = 1 << random.nextInt(7);
        return new FrameTiming(slot, random.nextInt(repetition), repetition);
    }

    private static List<String> readers(List<String> receivers, Channel channel) {
        return receivers.stream().filter(ecu -> reaches(ecu, channel)).toList();
    }

    private static boolean reaches(String ecu, Channel channel) {
        return !ecu.equals(channel == A ? "Right" : "Left");
    }

    @SafeVarargs
    private static <T> T pick(SplittableRandom random, T... values) {
        return values[random.nextInt(values.length)];
    }

    @Test
    void theSlowerChannelGivesThePeriodSoThatTheBusKeepsIt() throws IOException {
        Pdu pdu = bus.single("Speed", "Brake", Timing.NONE, "Left", "Right");
        bus.send(pdu, "Brake", A, new FrameTiming(3, 0, 1), "Left");
        bus.send(pdu, "Brake", B, new FrameTiming(3, 0, 4), "Right");
        Database read = readBoth();
        assertThat(XmlFiles.lines(read)).containsExactly("Speed Brake>[Left, Right] 20000");
        assertThat(Validator.check(read, read))
                .noneMatch(fault -> fault.toString().contains("its period"));
        assertBothWarn("less often on one channel");
    }

    @Test
    void anImageThatIsRepeatedDoesNotShortenThePeriod() throws IOException {
        forward(new FrameTiming(3, 0, 4), new FrameTiming(4, 0, 1));
        Database read = readBoth();
        assertThat(XmlFiles.lines(read)).containsExactly("Speed Left>[Right] 20000");
        assertThat(roleOfGateway(read)).isEqualTo(Role.GATEWAY);
        assertThat(XmlFiles.warnings(XmlFiles.foreignArxml(bus.database()))).isEmpty();
        assertThat(XmlFiles.warnings(XmlFiles.foreignFibex(bus.database()))).isEmpty();
    }

    @Test
    void anImageInTheSlotOfItsOriginalIsNotFaultTolerant() throws IOException {
        forward(new FrameTiming(3, 0, 2), new FrameTiming(3, 0, 2));
        assertThat(XmlFiles.lines(readBoth())).containsExactly("Speed Left>[Right] 10000");
    }

    @Test
    void aGatewayWithSignalsOfItsOwnIsACommonEcuThatStillForwards() throws IOException {
        forward(new FrameTiming(3, 0, 2), new FrameTiming(4, 0, 2));
        bus.send(bus.single("FromCan", "GW", Timing.NONE, "Left"), "GW", A, new FrameTiming(50, 0, 1), "Left");
        Database read = readBoth();
        assertThat(XmlFiles.lines(read)).containsExactly("Speed Left>[Right] 10000", "FromCan GW>[Left] event");
        assertThat(roleOfGateway(read)).isEqualTo(Role.COMMON);
        assertThat(read.cluster().gateway()).isEqualTo("GW");
    }

    @Test
    void aGatewayThatKeepsASignalIsItsReceiver() throws IOException {
        bus.send(bus.single("ToCan", "Left", Timing.NONE, "GW"), "Left", A, new FrameTiming(3, 0, 1), "GW");
        Database read = readBoth();
        assertThat(XmlFiles.lines(read)).containsExactly("ToCan Left>[GW] 5000");
        assertThat(roleOfGateway(read)).isEqualTo(Role.COMMON);
    }

    @Test
    void aForwardedPduWithoutSignalsIsItsFirstSendersOwn() throws IOException {
        Pdu pdu = bus.message("Alive", "Right", Timing.NONE, List.of());
        bus.send(pdu, "GW", A, new FrameTiming(4, 0, 1), "Left");
        bus.send(pdu, "Right", B, new FrameTiming(3, 0, 1), "GW");
        Database read = readBoth();
        assertThat(read.messages()).extracting(Pdu::sender).containsExactly("Right");
        assertThat(roleOfGateway(read)).isEqualTo(Role.GATEWAY);
    }

    @Test
    void anEcuThatRelaysIsTheGatewayThoughNoneIsDeclared() throws IOException {
        forward(new FrameTiming(3, 0, 2), new FrameTiming(4, 0, 2));
        Database read = readBoth(bus, WITHOUT_GATEWAY);
        assertThat(XmlFiles.lines(read)).containsExactly("Speed Left>[Right] 10000");
        assertThat(roleOfGateway(read)).isEqualTo(Role.GATEWAY);
    }

    @Test
    void anExtractForTheGatewayKnowsNoSenderOfWhatItForwards() throws IOException {
        Pdu pdu = bus.single("Speed", "", Timing.NONE);
        bus.send(pdu, "", A, new FrameTiming(3, 0, 2), "GW");
        bus.send(pdu, "GW", B, new FrameTiming(3, 0, 2));
        Database read = readBoth();
        assertThat(XmlFiles.lines(read)).containsExactly("Speed >[] 10000");
        assertThat(roleOfGateway(read)).isEqualTo(Role.GATEWAY);
    }

    @Test
    void unevenCyclesGiveTheLongestGap() throws IOException {
        send(new FrameTiming(3, 0, 8), new FrameTiming(3, 1, 8));
        assertThat(XmlFiles.lines(readBoth())).containsExactly("Speed Left>[] 35000");
        assertBothWarn("in uneven cycles");
    }

    @Test
    void repetitionsOfFlexRay3CountInTheirOwnRound() throws IOException {
        send(new FrameTiming(3, 7, 5));
        assertThat(XmlFiles.lines(readBoth())).containsExactly("Speed Left>[] 25000");
        assertBothWarn("base cycle beyond their repetition");
    }

    @Test
    void repetitionsWithoutACommonRoundAreNamed() throws IOException {
        send(new FrameTiming(3, 0, 5), new FrameTiming(3, 1, 64));
        assertBothWarn("taken to wrap at 64");
    }

    private void send(FrameTiming... timings) {
        Pdu pdu = bus.single("Speed", "Left", Timing.NONE);
        bus.send(new Frame.PduInstance(pdu, 0, SignalInstance.NONE), "Left", A, List.of(timings), List.of());
    }

    private void forward(FrameTiming original, FrameTiming image) {
        Pdu pdu = bus.single("Speed", "Left", Timing.NONE, "Right");
        bus.send(pdu, "Left", A, original, "GW");
        bus.send(pdu, "GW", B, image, "Right");
    }

    private static Role roleOfGateway(Database database) {
        return database.nodes().get(database.nodeIndices().get("GW")).role();
    }

    private void assertBothWarn(String words) throws IOException {
        for (String text : List.of(XmlFiles.foreignFibex(bus.database()), XmlFiles.foreignArxml(bus.database()))) {
            assertThat(XmlFiles.warnings(text)).anyMatch(warning -> warning.contains(words));
        }
    }

    private Database readBoth() throws IOException {
        return readBoth(bus, UnaryOperator.identity());
    }

    private static Database readBoth(TestBus written, UnaryOperator<String> edit) throws IOException {
        Database fibex = XmlFiles.database(edit.apply(XmlFiles.foreignFibex(written.database())));
        Database arxml = XmlFiles.database(edit.apply(XmlFiles.foreignArxml(written.database())));
        assertThat(arxml.signals()).containsExactlyInAnyOrderElementsOf(fibex.signals());
        assertThat(arxml.messages().stream().map(pdu -> pdu.name() + " " + pdu.sender()))
                .containsExactlyInAnyOrderElementsOf(fibex.messages().stream()
                        .map(pdu -> pdu.name() + " " + pdu.sender())
                        .toList());
        assertThat(arxml.nodes())
                .map(Node::role)
                .isEqualTo(fibex.nodes().stream().map(Node::role).toList());
        assertThat(arxml.cluster().gateway()).isEqualTo(fibex.cluster().gateway());
        return fibex;
    }
}
