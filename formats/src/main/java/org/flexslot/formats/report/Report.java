package org.flexslot.formats.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.flexslot.formats.json.Json;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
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
                Stream.of(
                                summary.misfit().stream(),
                                summary.warnings().stream(),
                                summary.obstacles().stream(),
                                solved.input().findings().notices().stream())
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
                solved.input().findings().skipped(),
                "rounded",
                roundedPeriods(solved.input()));
        data.put("signals", signalColumns(solved.input()));
        data.put("placements", placementColumns(solved.deployment().places(), setIndex));
        data.put("variantSets", sets.keySet().stream().map(VariantSet::hex).toList());
        return data;
    }

    private static Map<String, Object> signalColumns(Compiled input) {
        List<Transmission> carriers = Arrays.stream(input.carriers())
                .mapToObj(input.network()::transmission)
                .toList();
        Map<String, Integer> ecus = new HashMap<>();
        input.network().ecus().forEach(ecu -> ecus.put(ecu.name(), ecus.size()));
        List<Signal> signals = input.signals();
        List<List<Integer>> receivers = input.pdus().byTransmission().isEmpty()
                ? carriers.stream().map(Transmission::receivers).toList()
                : signals.stream()
                        .map(signal -> signal.receivers().stream()
                                .filter(name -> !name.equals(signal.sender()))
                                .map(ecus::get)
                                .filter(Objects::nonNull)
                                .toList())
                        .toList();
        return Json.object(
                "name",
                signals.stream().map(Signal::name).toList(),
                "receivers",
                receivers,
                "sender",
                column(carriers, Transmission::sender),
                "bits",
                column(signals, Signal::bits),
                "period",
                column(carriers, Transmission::period));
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
