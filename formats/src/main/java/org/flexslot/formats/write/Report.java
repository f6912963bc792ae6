package org.flexslot.formats.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;

/** report.html: a page and its data in one file. The page puts users' text into the document only as text. */
public final class Report {
    private static final String DATA = "/*DATA*/";

    private Report() {}

    public static void write(Solved solved, OutputStream out) throws IOException {
        String page = resource("report.html")
                .replace("/*STYLE*/", resource("report.css"))
                .replace("/*SCRIPT*/", resource("report.js"));
        int at = page.indexOf(DATA);
        Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
        text.write(page, 0, at);
        // Without a "<", no name can end the script element that holds the data.
        text.write(Json.compact(data(solved)).replace("<", "\\u003c"));
        text.write(page.substring(at + DATA.length()));
        text.flush();
    }

    private static Map<String, Object> data(Solved solved) {
        Network network = solved.network();
        Schedule schedule = solved.schedule();
        Summary summary = new Summary(solved);
        Map<VariantSet, Integer> sets = new LinkedHashMap<>();
        ToIntFunction<VariantSet> setIndex = set -> sets.computeIfAbsent(set, key -> sets.size());
        List<Object> ecus = new ArrayList<>();
        for (Ecu ecu : network.ecus()) {
            ecus.add(Json.object(
                    "name",
                    ecu.name(),
                    "wiring",
                    schedule.assignment().of(ecus.size()).name(),
                    "variants",
                    setIndex.applyAsInt(ecu.variants())));
        }

        Map<String, Object> data = Json.object(
                "headline",
                summary.headline(),
                "proof",
                summary.proof(),
                "figures",
                summary.figures(),
                "warnings",
                Stream.of(summary.misfit().stream(), summary.warnings().stream(), solved.input().notices().stream())
                        .flatMap(lines -> lines)
                        .toList(),
                "slots",
                schedule.slots(),
                "cycleMs",
                network.bus().cycleMicros() / 1e3,
                "payloadBits",
                network.bus().payloadBits(),
                "channels",
                network.bus().channels().stream().map(Channel::name).toList(),
                "gateway",
                network.senderName(network.gateway()),
                "variants",
                network.variants(),
                "ecus",
                ecus,
                "keySlots",
                schedule.keySlots(),
                "history",
                solved.history(),
                "moves",
                solved.moved(),
                "skipped",
                solved.input().skipped(),
                "rounded",
                roundedPeriods(solved.input()));
        data.put("signals", signalColumns(network.transmissions()));
        data.put("placements", placementColumns(network, schedule, setIndex));
        data.put("variantSets", sets.keySet().stream().map(ScheduleFiles::hex).toList());
        return data;
    }

    private static Map<String, Object> signalColumns(List<Transmission> signals) {
        return Json.object(
                "name",
                signals.stream().map(Transmission::name).toList(),
                "receivers",
                signals.stream().map(Transmission::receivers).toList(),
                "sender",
                column(signals, Transmission::sender),
                "bits",
                column(signals, Transmission::bits),
                "period",
                column(signals, Transmission::period));
    }

    private static Map<String, Object> placementColumns(
            Network network, Schedule schedule, ToIntFunction<VariantSet> setIndex) {
        List<Placement> placements = schedule.placements();
        return Json.object(
                "signal",
                column(placements, Placement::transmission),
                "sender",
                column(placements, p -> p.isImage() ? -1 : p.sender()),
                "channel",
                column(placements, p -> p.channel().index()),
                "slot",
                column(placements, Placement::slot),
                "cycle",
                column(placements, Placement::cycle),
                "offset",
                column(placements, Placement::offset),
                "variants",
                column(placements, p -> setIndex.applyAsInt(network.variantsOf(p, schedule.assignment()))));
    }

    static List<Map<String, Object>> roundedPeriods(LoadedInput input) {
        return input.statedPeriods().entrySet().stream()
                .map(entry -> Json.object(
                        "signal",
                        input.network().transmission(entry.getKey()).name(),
                        "statedMs",
                        entry.getValue() / 1e3,
                        "scheduledMs",
                        input.periodMicros(entry.getKey()) / 1e3))
                .toList();
    }

    private static <T> int[] column(List<T> rows, ToIntFunction<T> value) {
        return rows.stream().mapToInt(value).toArray();
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
