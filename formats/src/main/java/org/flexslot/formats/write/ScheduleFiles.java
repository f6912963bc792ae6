package org.flexslot.formats.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.table.SafeCsv;
import org.flexslot.model.Bus;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;

/** schedule.json and schedule.csv. Neither holds a time or a host name, so equal runs give equal bytes. */
public final class ScheduleFiles {

    private ScheduleFiles() {}

    public static void writeJson(Solved solved, OutputStream out) throws IOException {
        Network network = solved.network();
        Schedule schedule = solved.schedule();
        Bus bus = network.bus();
        Map<String, Object> channels = new LinkedHashMap<>();
        network.ecus()
                .forEach(ecu -> channels.put(
                        ecu.name(), schedule.assignment().of(channels.size()).name()));
        Map<String, Object> keySlots = new LinkedHashMap<>();
        schedule.keySlots().stream()
                .sorted(Comparator.comparingInt(KeySlot::slot))
                .forEachOrdered(key -> keySlots.put(network.ecu(key.ecu()).name(), key.slot()));
        Json.pretty(
                Json.object(
                        "formatVersion",
                        StoredSchedule.FORMAT_VERSION,
                        "protocol",
                        bus.protocol().toString(),
                        "slots",
                        schedule.slots(),
                        "lowerBound",
                        solved.bound().slots(),
                        "status",
                        solved.status(),
                        "lowerBoundScope",
                        solved.moves().isPresent() ? "baseline" : "any",
                        "cycle",
                        Quantities.millis(bus.cycleMicros()) + "ms",
                        "payload",
                        Quantities.payload(bus.payloadBits()),
                        "bitRate",
                        bus.bitRate(),
                        "byteOrder",
                        bus.bigEndian() ? "big" : "little",
                        "singleChannel",
                        bus.singleChannel(),
                        "gateway",
                        network.senderName(network.gateway()),
                        "variants",
                        network.variants(),
                        "ecuChannels",
                        channels,
                        "keySlots",
                        keySlots,
                        "placements",
                        Json.array(schedule.placements().stream().map(p -> placement(network, p)))),
                out);
    }

    /** Length, period and variants let a later run tell which signals have changed since. */
    private static Map<String, Object> placement(Network network, Placement p) {
        Transmission signal = network.transmission(p.transmission());
        Map<String, Object> fields = Json.object(
                "signal",
                signal.name(),
                "sender",
                network.senderName(p.sender()),
                "channel",
                p.channel().name(),
                "slot",
                p.slot(),
                "cycle",
                p.cycle(),
                "offset",
                p.offset(),
                "bits",
                signal.bits(),
                "period",
                signal.period());
        if (network.variants().size() > 1) {
            fields.put("variantMask", hex(signal.variants()));
        }
        return fields;
    }

    static String hex(VariantSet set) {
        if ((set.word1() | set.word2() | set.word3()) == 0) {
            return Long.toHexString(set.word0());
        }
        return LongStream.of(set.word3(), set.word2(), set.word1(), set.word0())
                .mapToObj(HexFormat.of()::toHexDigits)
                .collect(Collectors.joining());
    }

    /** One row per placement, in the order of the bus. */
    public static void writeCsv(Solved solved, OutputStream out) throws IOException {
        Network network = solved.network();
        CsvWriter csv = SafeCsv.writer(
                out,
                ',',
                Stream.of(
                                network.transmissions().stream().map(Transmission::name),
                                network.ecus().stream().map(Ecu::name),
                                network.variants().stream(),
                                Stream.of(network.senderName(network.gateway())))
                        .flatMap(names -> names));
        csv.writeRecord(
                "signal",
                "sender",
                "channel",
                "slot",
                "cycle",
                "offset",
                "bits",
                "period_cycles",
                "period_ms",
                "kind",
                "variants");
        List<Placement> ordered = new ArrayList<>(solved.schedule().placements());
        ordered.sort(Comparator.comparingLong(p ->
                ((long) p.channel().index() << 50) | ((long) p.slot() << 20) | ((long) p.cycle() << 12) | p.offset()));
        Map<VariantSet, String> variantNames = new HashMap<>(Map.of(network.allVariants(), ""));
        Map<Integer, String> periods = new HashMap<>();
        for (Placement p : ordered) {
            Transmission signal = network.transmission(p.transmission());
            csv.writeRecord(
                    SafeCsv.guard(signal.name()),
                    SafeCsv.guard(network.senderName(p.sender())),
                    p.channel().name(),
                    Integer.toString(p.slot()),
                    Integer.toString(p.cycle()),
                    Integer.toString(p.offset()),
                    Integer.toString(signal.bits()),
                    Integer.toString(signal.period()),
                    periods.computeIfAbsent(
                            signal.period(),
                            period -> Quantities.millis(solved.input().periodMicros(p.transmission()))),
                    p.isImage() ? "image" : "original",
                    variantNames.computeIfAbsent(
                            network.variantsOf(p, solved.schedule().assignment()),
                            set -> SafeCsv.guard(Names.join(network.variantNames(set)))));
        }
        csv.flush();
    }
}
