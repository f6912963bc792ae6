package org.flexslot.formats.write;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.fibex.ShortNames;
import org.flexslot.formats.json.Json;
import org.flexslot.formats.json.ScheduleJsonWriter;
import org.flexslot.formats.report.Report;
import org.flexslot.formats.report.Solved;
import org.flexslot.formats.report.Summary;
import org.flexslot.formats.table.ScheduleCsvWriter;
import org.flexslot.model.problem.Network;

/** The files that make up a result, by name. */
public final class ResultFiles {
    static final String SCHEDULE = "schedule.json";
    static final String RUN = "run.json";

    /** Any name that a result may have. */
    static final Pattern NAMES =
            Pattern.compile("schedule\\.(json|csv)|run\\.json|report\\.html|network(\\..+)?\\.fibex\\.xml");

    private static final String TABLE = "schedule.csv";
    private static final String REPORT = "report.html";

    private ResultFiles() {}

    /** What the user can ask for. run.json is always written. */
    public enum Output {
        JSON,
        CSV,
        FIBEX,
        REPORT
    }

    public static List<String> names(Network network, Set<Output> outputs) {
        return Stream.of(
                        outputs.contains(Output.JSON) ? List.of(SCHEDULE) : List.<String>of(),
                        outputs.contains(Output.CSV) ? List.of(TABLE) : List.<String>of(),
                        outputs.contains(Output.REPORT) ? List.of(REPORT) : List.<String>of(),
                        List.of(RUN),
                        outputs.contains(Output.FIBEX) ? fibexNames(network) : List.<String>of())
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> fibexNames(Network network) {
        return network.hasVariants()
                ? ShortNames.of(network.variants()).stream()
                        .map(variant -> "network." + variant + ".fibex.xml")
                        .toList()
                : List.of("network.fibex.xml");
    }

    /** A cautious guess at how long they take to make, so that a time limit can allow for it. */
    public static Duration expectedTime(Network network) {
        long inVariants = network.transmissions().stream()
                .mapToLong(signal -> signal.variants().size())
                .sum();
        int threads = Math.min(network.variants().size(), Runtime.getRuntime().availableProcessors());
        return Duration.ofNanos(10_000L * network.transmissions().size() + 12_000 * inVariants / threads);
    }

    /** Takes the times and counts for run.json. */
    public static Map<String, AtomicFile.Content> of(Solved solved, Map<String, Object> runFacts, Set<Output> outputs) {
        Map<String, AtomicFile.Content> contents = new LinkedHashMap<>();
        contents.put(SCHEDULE, out -> ScheduleJsonWriter.write(solved, out));
        contents.put(TABLE, out -> ScheduleCsvWriter.write(solved.deployment(), out));
        contents.put(REPORT, out -> Report.write(solved, out));
        Map<String, Object> run = new LinkedHashMap<>(runFacts);
        run.putAll(Json.object(
                "lowerBoundReason",
                new Summary(solved).proof(),
                "history",
                solved.history(),
                "notices",
                solved.input().findings().notices(),
                "skipped",
                solved.input().findings().skipped(),
                "roundedPeriods",
                Report.roundedPeriods(solved.input()),
                "moves",
                solved.moved(),
                "buffers",
                solved.buffers()));
        contents.put(RUN, out -> Json.pretty(run, out));
        FibexWriter fibex = new FibexWriter(solved.deployment().database());
        List<String> names = fibexNames(solved.network());
        for (int variant : solved.network().allVariants().toArray()) {
            contents.put(names.get(variant), out -> fibex.write(variant, out));
        }
        contents.keySet().retainAll(names(solved.network(), outputs));
        return contents;
    }
}
