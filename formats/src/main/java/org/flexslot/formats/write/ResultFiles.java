package org.flexslot.formats.write;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.arxml.ArxmlRelease;
import org.flexslot.formats.arxml.ArxmlWriter;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.json.Json;
import org.flexslot.formats.json.ScheduleJsonWriter;
import org.flexslot.formats.report.Moves;
import org.flexslot.formats.report.Report;
import org.flexslot.formats.report.Summary;
import org.flexslot.formats.table.LatencyCsvWriter;
import org.flexslot.formats.table.ScheduleCsvWriter;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;

/** The files that make up a result, by name. */
public final class ResultFiles {
    static final String SCHEDULE = "schedule.json";
    static final String RUN = "run.json";

    /** Any name that a result may have. */
    static final Pattern NAMES = Pattern.compile(
            "schedule\\.(json|csv)|latency\\.csv|run\\.json|report\\.html|network(\\..+)?\\.(fibex\\.xml|arxml)|"
                    + ExtendedFiles.FOLDER + "[^./\\\\][^/\\\\]*");

    private static final String FIBEX = ".fibex.xml";
    private static final String ARXML = ".arxml";
    private static final String TABLE = "schedule.csv";
    private static final String LATENCY = "latency.csv";
    private static final String REPORT = "report.html";

    private ResultFiles() {}

    /** What the user can ask for. run.json is always written. */
    public enum Output {
        JSON,
        CSV,
        FIBEX,
        ARXML,
        REPORT,
        EXTENDED
    }

    public static List<String> names(Network network, Set<Output> outputs) {
        return Stream.of(
                        outputs.contains(Output.JSON) ? List.of(SCHEDULE) : List.<String>of(),
                        outputs.contains(Output.CSV) ? List.of(TABLE, LATENCY) : List.<String>of(),
                        outputs.contains(Output.REPORT) ? List.of(REPORT) : List.<String>of(),
                        List.of(RUN),
                        outputs.contains(Output.FIBEX) ? perVariant(network, FIBEX) : List.<String>of(),
                        outputs.contains(Output.ARXML)
                                        && network.bus().profile().hasPdus()
                                ? perVariant(network, ARXML)
                                : List.<String>of())
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> perVariant(Network network, String ending) {
        return network.hasVariants()
                ? ShortNames.of(network.variants()).stream()
                        .map(variant -> "network." + variant + ending)
                        .toList()
                : List.of("network" + ending);
    }

    /** A cautious guess at how long they take to make, so that a time limit can allow for it. */
    public static Duration expectedTime(Compiled input, Set<Output> outputs) {
        long inVariants = input.signals().stream()
                .mapToLong(
                        signal -> input.database().variantsOf(signal.variants()).size())
                .sum();
        long nanosEach = (outputs.contains(Output.FIBEX) ? 18_000L : 0)
                + (outputs.contains(Output.ARXML)
                                && input.network().bus().profile().hasPdus()
                        ? 60_000
                        : 0);
        int threads =
                Math.min(input.database().variantCount(), Runtime.getRuntime().availableProcessors());
        long latencies = input.signals().stream()
                .mapToLong(signal -> signal.receivers().size())
                .sum();
        // Frames are made and judged in each variant, whatever is written.
        long checking = (input.network().bus().profile().hasPdus() ? 7_000 : 2_000) * inVariants;
        return Duration.ofNanos(
                30_000L * input.signals().size() + 8_000 * latencies + checking + nanosEach * inVariants / threads);
    }

    /** Takes the times and counts for run.json. */
    public static Map<String, AtomicFile.Content> of(
            Result result, Map<String, Object> runFacts, Set<Output> outputs, ArxmlRelease release) {
        Map<String, AtomicFile.Content> contents = new LinkedHashMap<>();
        contents.put(SCHEDULE, out -> ScheduleJsonWriter.write(result, out));
        contents.put(
                TABLE,
                out -> ScheduleCsvWriter.write(
                        result.deployment(), result.dynamic().places(), out));
        contents.put(
                LATENCY,
                out -> LatencyCsvWriter.write(result.bus(), result.verdict().latencies(), out));
        contents.put(REPORT, out -> Report.write(result, out));
        Map<String, Object> run = new LinkedHashMap<>(runFacts);
        run.putAll(Json.object(
                "lowerBoundReason",
                new Summary(result).proof(),
                "history",
                result.proof().history(),
                "notices",
                result.input().findings().notices(),
                "skipped",
                result.input().findings().skipped(),
                "leftOut",
                result.input().findings().leftOut(),
                "roundedPeriods",
                Report.roundedPeriods(result.input()),
                "moves",
                Moves.of(result),
                "changes",
                result.changes(Change.class).stream()
                        .collect(Collectors.groupingBy(Change::kind, TreeMap::new, Collectors.counting())),
                "buffers",
                result.verdict().buffers()));
        contents.put(RUN, out -> Json.pretty(run, out));

        FibexWriter fibex = new FibexWriter(result.bus());
        List<String> names = perVariant(result.network(), FIBEX);
        List<String> arxmlNames = perVariant(result.network(), ARXML);
        for (int variant : result.network().allVariants().toArray()) {
            contents.put(names.get(variant), out -> fibex.write(VariantView.of(result, variant), variant, out));
            contents.put(
                    arxmlNames.get(variant),
                    out -> ArxmlWriter.write(VariantView.of(result, variant), variant, release, out));
        }
        contents.keySet().retainAll(names(result.network(), outputs));
        return contents;
    }
}
