package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.flexslot.formats.json.Json;
import org.flexslot.model.VariantSet;
import org.flexslot.model.check.Latency;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;

/** The report's long tables, a column at a time, since that is far shorter as JSON than a row at a time. */
final class ReportColumns {
    private final Database bus;
    private final Map<String, Integer> nodes;
    private final Map<String, Integer> pduNumbers = new HashMap<>();
    private final List<Pdu> pdus;

    ReportColumns(Database bus) {
        this.bus = bus;
        nodes = bus.nodeIndices();
        pdus = bus.messages();
        for (int number = 0; number < pdus.size(); number++) {
            pduNumbers.putIfAbsent(pdus.get(number).name(), number);
        }
    }

    Map<String, Object> signals() {
        List<Signal> signals = bus.signals();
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
                "name", signals.stream().map(Signal::name).toList(),
                "receivers", receivers,
                "sender", column(signals, signal -> nodes.getOrDefault(signal.sender(), 0)),
                "bits", column(signals, Signal::bits),
                "pdu",
                        Arrays.stream(bus.messageBySignal())
                                .mapToInt(pdu -> pdu == null ? -1 : number(pdu))
                                .toArray());
    }

    private int number(Pdu pdu) {
        return pduNumbers.getOrDefault(pdu.name(), -1);
    }

    static Map<String, Object> placements(List<SignalPlace> places, ToIntFunction<VariantSet> setIndex) {
        return Json.object(
                "signal", column(places, SignalPlace::signal),
                "sender", column(places, SignalPlace::sender),
                "channel", column(places, place -> place.channel().index()),
                "slot", column(places, SignalPlace::slot),
                "cycle", column(places, SignalPlace::baseCycle),
                "period", column(places, SignalPlace::repetition),
                "offset", column(places, SignalPlace::offset),
                "variants", column(places, place -> setIndex.applyAsInt(place.variants())));
    }

    Map<String, Object> pdus(List<PduPlace> all) {
        List<PduPlace> places =
                all.stream().filter(place -> number(place.pdu()) >= 0).toList();
        return Json.object(
                "name", pdus.stream().map(Pdu::name).toList(),
                "bytes", column(pdus, Pdu::bytes),
                "places",
                        Json.object(
                                "pdu", column(places, place -> number(place.pdu())),
                                "channel",
                                        column(places, place -> place.channel().index()),
                                "slot", column(places, PduPlace::slot),
                                "cycle", column(places, PduPlace::baseCycle),
                                "period", column(places, PduPlace::repetition),
                                "offset", column(places, PduPlace::offset),
                                "updateBit", column(places, PduPlace::updateBit)));
    }

    /** In microseconds, with -1 for no bound and no deadline. */
    Map<String, Object> latencies(List<Latency> rows) {
        Function<ToLongFunction<Latency>, long[]> times = time -> rows.stream()
                .mapToLong(time)
                .map(micros -> micros == Long.MAX_VALUE ? -1 : micros)
                .toArray();
        return Json.object(
                "signal",
                column(rows, Latency::signal),
                "receiver",
                column(rows, row -> nodes.getOrDefault(row.receiver(), 0)),
                "isEvent",
                column(rows, row -> row.isDynamic() ? 1 : 0),
                "fromRelease",
                column(rows, row -> row.countsFromRelease() ? 1 : 0),
                "viaGateway",
                column(rows, row -> row.viaGateway() ? 1 : 0),
                "worst",
                times.apply(Latency::worst),
                "judged",
                times.apply(Latency::judged),
                "deadline",
                times.apply(Latency::deadline));
    }

    private static <T> int[] column(List<T> rows, ToIntFunction<T> value) {
        return rows.stream().mapToInt(value).toArray();
    }
}
