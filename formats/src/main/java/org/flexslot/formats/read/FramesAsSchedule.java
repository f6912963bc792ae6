package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredPdus;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/** The schedule that a database's static frames hold, with one place for each signal, sender and channel. */
final class FramesAsSchedule {
    /** Where an ECU houses the gateway, images go by a name that no ECU can have. */
    private static final String HOUSED_GATEWAY = " ";

    private static final Pattern OWN_FRAME = Pattern.compile("Frame_[AB]\\d+(_\\d+)+");

    private record Key(int signal, String sender, Channel channel) {}

    private record Place(int slot, int position, boolean bigEndian) {}

    private FramesAsSchedule() {}

    static StoredSchedule of(Database database, Settings settings, boolean isOwnExport) {
        Map<String, String> channels = new LinkedHashMap<>();
        Map<String, Integer> keySlots = new LinkedHashMap<>();
        String gateway = HOUSED_GATEWAY;
        for (Node node : database.nodes()) {
            if (node.role() == Role.GATEWAY) {
                gateway = node.name();
            } else {
                node.wiring().ifPresent(wiring -> channels.put(node.name(), wiring.name()));
            }
            node.keySlot().ifPresent(key -> keySlots.put(node.name(), key.slot()));
        }
        List<StoredSchedule.Entry> entries = new ArrayList<>();
        places(database).forEach((key, places) -> entries.add(entry(database, key, places)));
        return new StoredSchedule(
                gateway,
                channels,
                keySlots,
                entries,
                List.of(),
                settings,
                Optional.empty(),
                Optional.of(database),
                pdus(database, gateway),
                !isOwnExport || isEdited(database));
    }

    /** Frames that flexslot did not make would be lost if it made the bus anew. */
    private static boolean isEdited(Database database) {
        return database.frames().stream()
                .anyMatch(frame -> !OWN_FRAME.matcher(frame.name()).matches()
                        || (!database.cluster().profile().schedulesEvents()
                                && frame.timings().stream()
                                        .anyMatch(timing -> timing.slot()
                                                > database.cluster().staticSlots())));
    }

    private static String sender(Database database, Frame frame, SignalInstance instance) {
        boolean isHoused = frame.sender().equals(database.cluster().gateway())
                && !frame.sender().equals(database.signal(instance.signal()).sender())
                && database.nodes().stream().noneMatch(node -> node.role() == Role.GATEWAY);
        return isHoused ? HOUSED_GATEWAY : frame.sender();
    }

    private static StoredPdus pdus(Database database, String gateway) {
        Map<String, Set<PduLayout.Member>> members = new HashMap<>();
        database.messages()
                .forEach(pdu -> pdu.signals()
                        .forEach(at -> members.computeIfAbsent(pdu.name(), name -> new LinkedHashSet<>())
                                .add(new PduLayout.Member(
                                        database.signal(at.signal()).name(),
                                        database.signal(at.signal()).bits(),
                                        at.position(),
                                        at.bigEndian()))));
        return StoredPdus.of(
                entries(FramePlaces.of(database, gateway), members.keySet()),
                entries(FramePlaces.dynamic(database, gateway), members.keySet()),
                members);
    }

    private static List<StoredSchedule.Entry> entries(Deployment segment, Set<String> messages) {
        return segment.pduPlaces().stream()
                .filter(place -> messages.contains(place.pdu().name()))
                .map(place -> new StoredSchedule.Entry(
                        place.pdu().name(),
                        place.sender(),
                        place.channel(),
                        place.slot(),
                        place.baseCycle(),
                        place.offset(),
                        8 * place.pdu().bytes(),
                        place.repetition(),
                        VariantSet.NONE,
                        place.updateBit()))
                .toList();
    }

    private static Map<Key, Map<Place, Long>> places(Database database) {
        int staticSlots = database.cluster().staticSlots();
        Map<Key, Map<Place, Long>> places = new LinkedHashMap<>();
        for (Frame frame : database.frames()) {
            for (FrameTiming timing : frame.timings()) {
                int period = Math.min(Limits.CYCLES, Integer.highestOneBit(timing.repetition()));
                if (!(timing.slot() > staticSlots || frame.sender().isEmpty())) {
                    for (Frame.PduInstance held : frame.pdus()) {
                        for (SignalInstance instance : held.pdu().signals()) {
                            places.computeIfAbsent(
                                            new Key(
                                                    instance.signal(),
                                                    sender(database, frame, instance),
                                                    frame.channel()),
                                            key -> new LinkedHashMap<>(2))
                                    .merge(
                                            new Place(
                                                    timing.slot(),
                                                    held.position() + instance.position(),
                                                    instance.bigEndian()),
                                            Cycles.of(period, timing.baseCycle() % period),
                                            (a, b) -> a | b);
                        }
                    }
                }
            }
        }
        return places;
    }

    /** The place where it is sent most often. */
    private static StoredSchedule.Entry entry(Database database, Key key, Map<Place, Long> places) {
        Map.Entry<Place, Long> main =
                Collections.max(places.entrySet(), Comparator.comparingInt(place -> Long.bitCount(place.getValue())));
        Signal signal = database.signal(key.signal());
        int period = Integer.highestOneBit(Limits.CYCLES / Long.bitCount(main.getValue()));
        Place place = main.getKey();
        boolean busBig = database.cluster().byteOrder() == Coding.ByteOrder.BIG;
        return new StoredSchedule.Entry(
                signal.name(),
                key.sender(),
                key.channel(),
                place.slot(),
                Long.numberOfTrailingZeros(main.getValue()) % period,
                BitPositions.toOffset(busBig, place.bigEndian(), place.position(), signal.bits()),
                signal.bits(),
                period,
                VariantSet.NONE,
                SignalInstance.NONE);
    }
}
