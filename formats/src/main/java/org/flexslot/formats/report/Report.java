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
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.flexslot.formats.json.Json;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;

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

        Summary summary = new Summary(solved);
        Map<VariantSet, Integer> sets = new LinkedHashMap<>();
        ToIntFunction<VariantSet> setIndex = set -> sets.computeIfAbsent(set, key -> sets.size());
        List<Object> ecus = new ArrayList<>();
        Database bus = solved.deployment().database();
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
                                solved.input().findings().notices().stream())
                        .flatMap(lines -> lines)
                        .toList(),
                "slots",
                solved.slots(),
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
                solved.history(),
                "moves",
                solved.moved(),
                "skipped",
                solved.input().findings().skipped(),
                "rounded",
                roundedPeriods(solved.input()));
        data.put("signals", signalColumns(solved.deployment()));
        data.put("placements", placementColumns(solved.deployment().places(), setIndex));
        data.put("variantSets", sets.keySet().stream().map(VariantSet::hex).toList());
        return data;
    }

    private static Map<String, Object> signalColumns(Deployment deployment) {
        Map<String, Integer> nodes = deployment.database().nodeIndices();
        List<Signal> signals = deployment.database().signals();
        int[] periods = new int[signals.size()];
        deployment
                .places()
                .forEach(place -> periods[place.signal()] = Math.max(periods[place.signal()], place.repetition()));
        List<List<Integer>> receivers = new ArrayList<>();
        for (Signal signal : signals) {
            List<Integer> own = new ArrayList<>(signal.receivers().size());
            for (String name : signal.receivers()) {
                if (!name.equals(signal.sender()) && nodes.containsKey(name)) {
                    own.add(nodes.get(name));
                }
            }
            receivers.add(own);
        }
        return Json.object(
                "name",
                signals.stream().map(Signal::name).toList(),
                "receivers",
                receivers,
                "sender",
                column(signals, signal -> nodes.getOrDefault(signal.sender(), 0)),
                "bits",
                column(signals, Signal::bits),
                "period",
                periods);
    }

    private static Map<String, Object> placementColumns(List<SignalPlace> places, ToIntFunction<VariantSet> setIndex) {
        return Json.object(
                "signal",
                column(places, SignalPlace::signal),
                "sender",
                column(places, SignalPlace::sender),
                "channel",
                column(places, place -> place.channel().index()),
                "slot",
                column(places, SignalPlace::slot),
                "cycle",
                column(places, SignalPlace::baseCycle),
                "offset",
                column(places, SignalPlace::offset),
                "variants",
                column(places, place -> setIndex.applyAsInt(place.variants())));
    }

    public static List<Map<String, Object>> roundedPeriods(Compiled input) {
        return input.roundings().stream()
                .map(rounding -> Json.object(
                        "signal",
                        rounding.signal(),
                        "statedMs",
                        rounding.statedMicros() / 1e3,
                        "scheduledMs",
                        rounding.scheduledMicros() / 1e3))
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
