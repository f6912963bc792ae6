package org.flexslot.formats.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.flexslot.model.check.Latency;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** latency.csv: one row for each signal and receiver, the tightest first. */
public final class LatencyCsvWriter {
    private LatencyCsvWriter() {}

    public static void write(Database bus, List<Latency> latencies, OutputStream out) throws IOException {
        CsvWriter csv = SafeCsv.writer(
                out,
                ',',
                Stream.concat(
                        bus.signals().stream().map(Signal::name),
                        bus.nodes().stream().map(Node::name)));
        csv.writeRecord(
                "signal",
                "sender",
                "receiver",
                "segment",
                "path",
                "period_or_gap_ms",
                "latency_ms",
                "after_release_ms",
                "deadline_ms",
                "slack_ms");
        Map<Long, String> texts = new HashMap<>(Map.of(Latency.UNBOUNDED, "unbounded"));
        LongFunction<String> millis = micros -> texts.computeIfAbsent(micros, Timing::millis);
        for (Latency latency : latencies) {
            Signal signal = bus.signal(latency.signal());
            csv.writeRecord(
                    SafeCsv.guard(signal.name()),
                    SafeCsv.guard(signal.sender()),
                    SafeCsv.guard(latency.receiver()),
                    latency.isDynamic() ? "dynamic" : "static",
                    latency.viaGateway() ? "gateway" : "direct",
                    latency.periodOrGap() == 0 ? "" : millis.apply(latency.periodOrGap()),
                    millis.apply(latency.worst()),
                    latency.countsFromRelease() ? millis.apply(latency.judged()) : "",
                    latency.hasDeadline() ? millis.apply(latency.deadline()) : "",
                    latency.hasDeadline() && latency.worst() != Latency.UNBOUNDED ? millis.apply(latency.slack()) : "");
        }
        csv.flush();
    }
}
