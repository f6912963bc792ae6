package org.flexslot.formats.fibex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Texts.groups;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.formats.Samples;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.Networks;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.baseline.BaselineFit;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.compile.Decompiler;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.expand.Expansion;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.slots.LoadModel;
import org.junit.jupiter.api.Test;

class FibexWriterTest {
    @Property(seed = "1", tries = 300)
    void aDatabaseSurvivesFibexAndBackUnchanged(@ForAll long seed) throws IOException {
        Database database = RandomDatabase.of(seed);
        Path file = write(database, 0);
        assertIdsResolve(Files.readString(file));
        Database read = Samples.withoutPlaces(Samples.database(file));
        assertThat(read.signals()).isEqualTo(database.signals());
        assertThat(read.messages()).isEqualTo(database.messages());
        assertThat(read).isEqualTo(database);
    }

    @Property(seed = "1", tries = 40)
    void theFilesOfAllVariantsReadBackAsTheSameNetworkAndSchedule(@ForAll long seed) throws IOException {
        Compiled compiled = NetworkCompiler.compile(Decompiler.database(Networks.medium(seed)), "", new Findings());
        Network network = compiled.network();
        Instance instance = Instance.of(network);
        Schedule schedule = QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), 0, seed);
        Deployment deployment = Expansion.expand(compiled, schedule);
        List<Path> files = new ArrayList<>();
        List<Placement> placements = new ArrayList<>();
        for (int variant : network.allVariants().toArray()) {
            files.add(write(deployment.database(), variant));
            assertWellKnit(Files.readString(files.get(variant)));
            Baseline baseline =
                    Inputs.readSchedule(files.get(variant), new Settings()).baseline();
            assertThat(baseline.keep()).isEqualTo(Baseline.Keep.POSITIONS);
            if (!baseline.bus().signals().isEmpty()) {
                BaselineFit fit =
                        BaselineFit.of(network, network.transmissions().size(), baseline);
                placements.addAll(fit.problem().kept());
                fit.moves().forEach(move -> placements.add(move.from()));
            }
        }
        Compiled read = Samples.read(files.toArray(Path[]::new));
        assertThat(describe(read.network())).isEqualTo(describe(network));
        assertThat(read.network().bus()).isEqualTo(network.bus());
        assertThat(Validator.check(compiled.database(), read.database())).isEmpty();
        assertThat(Set.copyOf(placements)).isEqualTo(Set.copyOf(schedule.placements()));
        assertThat(deployment.reorderedSignals()).isEmpty();
    }

    @Test
    void theGatewayComesBeforeTheEcusAndEveryScaleHasADenominator() throws IOException {
        String xml = Files.readString(write(RandomDatabase.of(3), 0));
        assertThat(xml).containsSubsequence("<fx:CHANNELS>", "<fx:GATEWAYS>", "<fx:ECUS>", "<fx:PDUS>");
        assertThat(groups("</ho:COMPU-NUMERATOR>(<.*?>)", xml)).containsOnly("<ho:COMPU-DENOMINATOR>");
    }

    private static Path write(Database database, int variant) throws IOException {
        Path file = Path.of("target", "variant" + variant + ".xml");
        try (OutputStream out = Files.newOutputStream(file)) {
            new FibexWriter(database).write(variant, out);
        }
        return file;
    }

    /** A receiver that shares no variant with its signal is in no file, and means nothing. */
    private static Set<List<Object>> describe(Network network) {
        return network.transmissions().stream()
                .map(s -> List.<Object>of(
                        s.name(),
                        network.senderName(s.sender()),
                        s.bits(),
                        s.period(),
                        s.firstCycle(),
                        s.endCycle(),
                        s.faultTolerant(),
                        s.alignment(),
                        network.variantNames(s.variants()),
                        s.receivers().stream()
                                .filter(e -> network.ecu(e).variants().intersects(s.variants()))
                                .map(network::senderName)
                                .sorted()
                                .toList()))
                .collect(Collectors.toSet());
    }

    private static void assertIdsResolve(String xml) {
        List<String> ids = groups(" ID=\"(.*?)\"", xml);
        assertThat(ids).doesNotHaveDuplicates();
        assertThat(new HashSet<>(ids).containsAll(groups(" (?:ID-REF|SOURCE|TARGET)=\"(.*?)\"", xml)))
                .isTrue();
    }

    /** Also, no two triggerings of a slot meet in a cycle. */
    private static void assertWellKnit(String xml) {
        assertIdsResolve(xml);
        for (String channel : groups("(?s)<fx:CHANNEL (.*?)</fx:CHANNEL>", xml)) {
            assertThat(Pattern.compile(">(\\d+)</fx:SLOT-ID.*?>(\\d+)</fx:BASE.*?>(\\d+)</fx:CYCLE")
                            .matcher(channel)
                            .results()
                            .flatMap(t -> IntStream.iterate(
                                            Integer.parseInt(t.group(2)),
                                            c -> c < 64,
                                            c -> c + Integer.parseInt(t.group(3)))
                                    .mapToObj(c -> t.group(1) + "/" + c)))
                    .hasSizeGreaterThanOrEqualTo(
                            groups("(<fx:FRAME-REF)", channel).size())
                    .doesNotHaveDuplicates();
        }
    }
}
