package org.flexslot.formats.report;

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
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.flexslot.formats.json.Json;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.result.Result;

/** report.html: a page and its data in one file. The page puts users' text into the document only as text. */
public final class Report {
    private static final String DATA = "/*DATA*/";

    private Report() {}

    public static void write(Result result, OutputStream out) throws IOException {
        StringBuilder script = new StringBuilder();
        for (String part : List.of("page.js", "grid.js", "map.js", "tables.js", "report.js")) {
            script.append(resource(part));
        }
        String page = resource("report.html")
                .replace("/*STYLE*/", resource("report.css"))
                .replace("/*SCRIPT*/", script);
        int at = page.indexOf(DATA);
        Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
        text.write(page, 0, at);
        // Without a "<", no name can end the script element that holds the data.
        text.write(Json.compact(data(result)).replace("<", "\\u003c"));
        text.write(page.substring(at + DATA.length()));
        text.flush();
    }

    private static Map<String, Object> tables(Result result, ToIntFunction<VariantSet> setIndex) {
        ReportColumns columns = new ReportColumns(result.bus());
        List<SignalPlace> places = new ArrayList<>(result.deployment().places());
        places.addAll(result.dynamic().places());
        return Json.object(
                "signals",
                columns.signals(),
                "placements",
                ReportColumns.placements(places, setIndex),
                "pdus",
                columns.pdus(result.deployment().pduPlaces()),
                "latencies",
                columns.latencies(result.verdict().latencies()));
    }

    private static Map<String, Object> data(Result result) {
        Network network = result.network();

        Summary summary = new Summary(result);
        Map<VariantSet, Integer> sets = new LinkedHashMap<>();
        ToIntFunction<VariantSet> setIndex = set -> sets.computeIfAbsent(set, key -> sets.size());
        List<Object> ecus = new ArrayList<>();
        Database bus = result.bus();
        List<KeySlot> keySlots = new ArrayList<>();
        for (Node node : bus.nodes()) {
            node.keySlot().ifPresent(key -> keySlots.add(new KeySlot(ecus.size(), key.slot())));
            if (node.role() != Role.GATEWAY) {
                ecus.add(Json.object(
                        "name",
                        node.name(),
                        "wiring",
                        node.wiring().orElseThrow().name(),
                        "variants",
                        setIndex.applyAsInt(bus.variantsOf(node.variants()))));
            }
        }

        Map<String, Object> data = Json.object(
                "headline",
                summary.headline(),
                "proof",
                summary.proof(),
                "figures",
                summary.figures(),
                "warnings",
                Stream.of(
                                summary.misfit().stream(),
                                summary.warnings().stream(),
                                summary.obstacles().stream(),
                                result.input().findings().notices().stream())
                        .flatMap(lines -> lines)
                        .toList(),
                "slots",
                result.slots(),
                "cycleMs",
                network.bus().cycleMicros() / 1e3,
                "payloadBits",
                network.bus().payloadBits(),
                "channels",
                Channel.BOTH.stream()
                        .limit(new FreeRoom(bus).channels().contains(Channel.B) ? 2 : 1)
                        .map(Channel::name)
                        .toList(),
                "gateway",
                network.senderName(network.gateway()),
                "variants",
                network.variants(),
                "ecus",
                ecus,
                "keySlots",
                keySlots,
                "history",
                result.proof().history(),
                "moves",
                Moves.of(result),
                "skipped",
                result.input().findings().skipped(),
                "leftOut",
                result.input().findings().leftOut(),
                "rounded",
                roundedPeriods(result.input()));
        data.putAll(tables(result, setIndex));
        data.putAll(resources(result));
        data.put("variantSets", sets.keySet().stream().map(VariantSet::hex).toList());
        return data;
    }

    /** The cycle's parts, the nodes' buffers, and what stays free. */
    private static Map<String, Object> resources(Result result) {
        Database bus = result.bus();
        Profile profile = result.network().bus().profile();
        int staticSlots = bus.cluster().staticSlots();
        Optional<Minislots> minislots = Minislots.of(bus.cluster());
        FreeRoom room = new FreeRoom(bus);
        return Json.object(
                "cycle",
                        Json.object(
                                "staticSlots",
                                staticSlots,
                                "staticMs",
                                staticSlots * bus.cluster().slotMicros() / 1e3,
                                "minislots",
                                minislots.map(Minislots::count).orElse(0),
                                "dynamicMs",
                                minislots
                                        .map(segment -> segment.count() * segment.micros() / 1e3)
                                        .orElse(0.0)),
                "bufferReuse", profile.buffers().reuse(),
                "buffers",
                        result.verdict().buffers().stream()
                                .map(use -> Json.object(
                                        "node",
                                        use.node(),
                                        "withReuse",
                                        use.withReuse(),
                                        "withoutReuse",
                                        use.withoutReuse(),
                                        "limit",
                                        profile.buffers().of(use.node()) == Integer.MAX_VALUE
                                                ? 0
                                                : profile.buffers().of(use.node())))
                                .toList(),
                "room",
                        Json.object(
                                "slots",
                                Channel.BOTH.stream().map(room::slots).toList(),
                                "furtherSlots",
                                Math.max(0, result.timing().cycleCapacity() - staticSlots),
                                "byEcu",
                                room.byEcu().stream()
                                        .map(free -> Json.object(
                                                "ecu",
                                                free.ecu(),
                                                "channel",
                                                free.channel().name(),
                                                "bytesPerSecond",
                                                free.bytesPerSecond()))
                                        .toList()));
    }

    public static List<Map<String, Object>> roundedPeriods(Compiled input) {
        return input.roundings().stream()
                .map(rounding -> Json.object(
                        "signal",
                        rounding.signal(),
                        "statedMs",
                        rounding.statedMicros() / 1e3,
                        "scheduledMs",
                        rounding.scheduledMicros() / 1e3,
                        "cause",
                        Names.fold(rounding.cause().name())))
                .toList();
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
