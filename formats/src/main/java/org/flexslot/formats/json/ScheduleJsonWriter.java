package org.flexslot.formats.json;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Bus;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.result.Result;

/** schedule.json. It holds no time or host name, so equal runs give equal bytes. */
public final class ScheduleJsonWriter {
    private ScheduleJsonWriter() {}

    public static void write(Result result, OutputStream out) throws IOException {
        Deployment deployment = result.deployment();
        Database database = deployment.database();
        Bus bus = database.cluster().bus();
        Map<String, Object> channels = new LinkedHashMap<>();
        database.nodes().stream()
                .filter(node -> node.role() != Role.GATEWAY)
                .forEach(node ->
                        channels.put(node.name(), node.wiring().orElseThrow().name()));
        Map<String, Object> fields = Json.object(
                "formatVersion",
                bus.profile().hasPdus() ? StoredSchedule.FORMAT_VERSION : 1,
                "profile",
                Names.fold(bus.profile().kind().name()),
                "protocol",
                bus.protocol().toString(),
                "slots",
                result.slots(),
                "lowerBound",
                result.bound().slots(),
                "status",
                result.status(),
                "lowerBoundScope",
                Names.fold(result.scope().name()),
                "cycle",
                Timing.millis(bus.cycleMicros()) + "ms",
                "payload",
                Quantities.payload(bus.payloadBits()),
                "bitRate",
                bus.bitRate(),
                "byteOrder",
                bus.bigEndian() ? "big" : "little",
                "singleChannel",
                bus.singleChannel(),
                "gateway",
                deployment.gateway(),
                "variants",
                result.network().variants(),
                "ecuChannels",
                channels,
                "keySlots",
                keySlots(database),
                "settings",
                ProfileSettings.all(bus.profile()));
        if (!bus.profile().gateway().host().isEmpty()) {
            fields.put("gatewayEcu", bus.profile().gateway().host());
        }
        if (database.variantCount() > 1) {
            Map<String, Object> fitted = new LinkedHashMap<>();
            database.nodes()
                    .forEach(node -> fitted.put(
                            node.name(), database.variantsOf(node.variants()).hex()));
            fields.put("ecuVariants", fitted);
        }
        if (bus.profile().hasPdus()) {
            fields.put("pdus", Json.array(deployment.pduPlaces().stream().map(ScheduleJsonWriter::pduPlace)));
        }
        Map<Integer, Map<String, Object>> homes = homes(database);
        fields.put("placements", placements(deployment, bus.profile().hasPdus() ? homes : Map.of()));
        Deployment dynamic = result.dynamic();
        // Otherwise the slots follow from the settings and the places.
        if (result.extendsABus() || !dynamic.pduPlaces().isEmpty()) {
            fields.put("staticSlots", database.cluster().staticSlots());
        }
        if (!dynamic.pduPlaces().isEmpty()) {
            fields.putAll(dynamicSegment(dynamic, homes));
        }
        Map<String, Object> receivers = new LinkedHashMap<>();
        database.signals()
                .forEach(signal -> receivers.put(
                        signal.name(), signal.receivers().stream().sorted().toList()));
        fields.put("receivers", receivers);
        Json.pretty(fields, out);
    }

    private static Map<String, Object> keySlots(Database database) {
        Map<String, Object> keySlots = new LinkedHashMap<>();
        database.nodes().stream()
                .filter(node -> node.keySlot().isPresent())
                .sorted(Comparator.comparingInt(
                        node -> node.keySlot().orElseThrow().slot()))
                .forEachOrdered(node ->
                        keySlots.put(node.name(), node.keySlot().orElseThrow().slot()));
        return keySlots;
    }

    private static Map<String, Object> dynamicSegment(Deployment dynamic, Map<Integer, Map<String, Object>> homes) {
        Database database = dynamic.database();
        Map<String, Object> latestTx = new LinkedHashMap<>();
        database.nodes()
                .forEach(node -> node.parameter(ProtocolParameters.LATEST_TX)
                        .ifPresent(latest -> latestTx.put(node.name(), latest)));
        return Json.object(
                "minislots",
                Minislots.of(database.cluster()).map(Minislots::count).orElse(0),
                "latestTx",
                latestTx,
                "dynamicPdus",
                Json.array(dynamic.pduPlaces().stream().map(ScheduleJsonWriter::pduPlace)),
                "dynamicPlacements",
                placements(dynamic, homes));
    }

    /** Where each signal is in its PDU. */
    private static Map<Integer, Map<String, Object>> homes(Database database) {
        Map<Integer, Map<String, Object>> homes = new HashMap<>();
        for (Pdu pdu : database.messages()) {
            for (SignalInstance at : pdu.signals()) {
                Map<String, Object> home = Json.object(
                        "pdu", pdu.name(), "position", at.position(), "byteOrder", at.bigEndian() ? "big" : "little");
                at.selection()
                        .ifPresent(when -> home.putAll(Json.object(
                                "selector",
                                database.signal(when.selector()).name(),
                                "pages",
                                when.codes().stream().map(String::valueOf).collect(Collectors.joining(" ")))));
                homes.put(at.signal(), home);
            }
        }
        return homes;
    }

    private static Iterable<Map<String, Object>> placements(
            Deployment segment, Map<Integer, Map<String, Object>> homes) {
        return Json.array(segment.places().stream()
                .map(place -> placement(segment, place, homes.getOrDefault(place.signal(), Map.of()))));
    }

    private static Map<String, Object> pduPlace(PduPlace place) {
        Map<String, Object> fields = Json.object(
                "pdu",
                place.pdu().name(),
                "sender",
                place.sender(),
                "channel",
                place.channel().name(),
                "slot",
                place.slot(),
                "cycle",
                place.baseCycle(),
                "offset",
                place.offset(),
                "bits",
                8 * place.pdu().bytes(),
                "period",
                place.repetition());
        if (place.updateBit() != SignalInstance.NONE) {
            fields.put("updateBit", place.updateBit());
        }
        return fields;
    }

    /** Length, period and variants let a later run tell which signals have changed since. */
    private static Map<String, Object> placement(Deployment deployment, SignalPlace place, Map<String, Object> home) {
        Database database = deployment.database();
        Signal signal = database.signal(place.signal());
        Map<String, Object> fields = Json.object(
                "signal", signal.name(),
                "sender", deployment.senderName(place),
                "channel", place.channel().name(),
                "slot", place.slot(),
                "cycle", place.baseCycle(),
                "offset", place.offset(),
                "bits", signal.bits(),
                "period", place.repetition());
        fields.putAll(home);
        if (database.variantCount() > 1) {
            fields.put("variantMask", database.variantsOf(signal.variants()).hex());
            if (place.isImage()) {
                fields.put("imageMask", place.variants().hex());
            }
        }
        return fields;
    }
}
