package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexslot.model.Role;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random buses take random additions and moves, twice. {@code -Dextensions=2000} tries more than the quick share. */
class ExtendedFilesPropertyTest {
    private static final int CASES = Integer.getInteger("extensions", 24);

    @TempDir
    Path folder;

    static LongStream seeds() {
        return LongStream.range(0, CASES).map(seed -> seed + Long.getLong("firstSeed", 0));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theExtendedFileIsTheBusOfTheResult(long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Path bus = anotherToolsBus(random, seed % 2 == 0);
        String profile = random.nextInt(3) == 0 ? "signals" : "autosar";
        for (int round = 0; round < 2; round++) {
            boolean moves = random.nextBoolean();
            Path table = table(
                    Cli.database(bus),
                    random,
                    "N" + round,
                    old -> moves && (old.timing().isCyclic() || profile.equals("autosar")));

            Extension extension = Extension.of(
                            List.of(bus),
                            folder.resolve("out" + round),
                            table,
                            "--profile",
                            profile,
                            "--buffers",
                            "none")
                    .assertSound();

            if (extension.run().exitCode() == 0) {
                assertThat(extension.faults())
                        .isSubsetOf(Extension.faultsOf(
                                Cli.run("validate", bus, "--profile", profile, "--buffers", "none")));
            }
            if (!moves && extension.run().exitCode() == 0 && seed % 4 < 2) {
                assertThat(extension.losses())
                        .allMatch(loss -> loss.matches(".*/(LATEST-TX|MAX(IMUM)?-DYNAMIC-PAYLOAD-LENGTH|VALUE): .*"));
            }
            if (seed % 2 == 0) {
                assertEachPduIsInAGroupOfItsEcus(extension.files().get(0));
            }
            if (seed % 8 == 0) {
                extension.assertValidForItsSchema();
            }
            bus = extension.files().get(0);
        }
    }

    /** An export without its notes passes for another tool's. */
    private Path anotherToolsBus(SplittableRandom random, boolean isArxml) throws IOException {
        String rows = IntStream.range(0, random.nextInt(8, 30))
                .mapToObj(n -> {
                    int sender = n % 5;
                    int message = random.nextInt(2);
                    return "S%d,E%d,%d,%s,E%d,M%d_%d,%s"
                            .formatted(
                                    n,
                                    sender,
                                    random.nextInt(1, 13),
                                    sender == 4 && message == 1 ? "event" : "" + (10 << (sender + message) % 3),
                                    (sender + random.nextInt(1, 5)) % 5,
                                    sender,
                                    message,
                                    random.nextInt(4) == 0 ? "G" + sender + "_" + message : "");
                })
                .collect(Collectors.joining(
                        "\n", "signal,sender,bits,period_ms,receivers,message,signal_group\n", "\n"));
        Cli.ok(
                "solve",
                Files.writeString(folder.resolve("first.csv"), rows),
                "--profile",
                "autosar",
                "--payload",
                "16B",
                "--effort",
                0,
                "--out",
                folder.resolve("first"),
                random.nextInt(4) == 0
                        ? List.of("--single-channel")
                        : List.of("--common", "E0,E1,E2", "--gateway", random.nextBoolean() ? "E2" : "GW"),
                "--static-slots",
                random.nextInt(9, 30),
                "--byte-order",
                random.nextBoolean() ? "big" : "little");
        String export = Files.readString(folder.resolve(isArxml ? "first/network.arxml" : "first/network.fibex.xml"))
                .replaceAll(
                        "(?s)<\\?flexslot.*?\\?>|\\s*<ADMIN-DATA>.*?</ADMIN-DATA>|<fx:MANUFACTURER-EXTENSION>.*?</fx:MANUFACTURER-EXTENSION>",
                        "")
                .replace("ID=\"flexslot\"", "ID=\"Car\"");
        return Files.writeString(
                folder.resolve(isArxml ? "bus.arxml" : "bus.xml"), isArxml ? withAGroup(export) : export);
    }

    /** One group is enough for a system to count as having them. */
    private static String withAGroup(String export) {
        return export.replaceFirst(
                        "(<ECU-INSTANCE)(>\\s*<SHORT-NAME>E0</SHORT-NAME>)",
                        "$1 UUID=\"1\"$2<ASSOCIATED-COM-I-PDU-GROUP-REFS><ASSOCIATED-COM-I-PDU-GROUP-REF DEST=\"I-SIGNAL-I-PDU-GROUP\">/Pdus/Idle</ASSOCIATED-COM-I-PDU-GROUP-REF></ASSOCIATED-COM-I-PDU-GROUP-REFS>")
                .replaceFirst(
                        "<I-SIGNAL-I-PDU>",
                        "<I-SIGNAL-I-PDU-GROUP><SHORT-NAME>Idle</SHORT-NAME><COMMUNICATION-DIRECTION>IN</COMMUNICATION-DIRECTION></I-SIGNAL-I-PDU-GROUP>$0");
    }

    private Path table(Database bus, SplittableRandom random, String newcomer, Predicate<Signal> mayMove)
            throws IOException {
        List<String> ecus = Stream.concat(
                        bus.nodes().stream()
                                .filter(node -> node.role() != Role.GATEWAY)
                                .map(Node::name),
                        Stream.of(newcomer))
                .toList();
        Supplier<String> anEcu = () -> ecus.get(random.nextInt(ecus.size()));
        StringBuilder rows = new StringBuilder(Extension.HEADER);
        for (int n = random.nextInt(1, 10); n > 0; n--) {
            rows.append("%s_%d,%s,%d,%s,%s %s\n"
                    .formatted(
                            newcomer,
                            n,
                            anEcu.get(),
                            random.nextInt(1, 20),
                            random.nextInt(5) == 0 ? "event" : "" + (5 << random.nextInt(4)),
                            anEcu.get(),
                            anEcu.get()));
        }
        for (Signal old : bus.signals()) {
            if (mayMove.test(old) && random.nextInt(6) == 0) {
                int change = random.nextInt(3);
                rows.append("%s,%s,%d,%s,%s\n"
                        .formatted(
                                old.name(),
                                old.sender(),
                                old.bits() + (change == 0 ? 9 : 0),
                                change == 1
                                        ? "5"
                                        : old.timing().isCyclic()
                                                ? Timing.millis(old.timing().period())
                                                : "event",
                                change == 2 ? anEcu.get() : ""));
            }
        }
        return Files.writeString(folder.resolve(newcomer + ".csv"), rows);
    }

    private static void assertEachPduIsInAGroupOfItsEcus(Path file) throws IOException {
        Database bus = Cli.database(file);
        Map<String, Long> memberships = XmlJudge.all(XmlJudge.parse(file), "I-SIGNAL-I-PDU-REF").stream()
                .collect(Collectors.groupingBy(
                        member -> member.getTextContent().replaceFirst(".*/", ""), Collectors.counting()));
        assertThat(bus.messages())
                .filteredOn(pdu -> pdu.signals().stream()
                        .anyMatch(at -> bus.signal(at.signal()).name().startsWith("N")))
                .allMatch(pdu -> memberships.keySet().stream().anyMatch(name -> name.startsWith(pdu.name())));
    }
}
