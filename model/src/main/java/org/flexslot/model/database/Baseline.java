package org.flexslot.model.database;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;

/**
 * An earlier bus, from a schedule.json, an export or another tool's database, and how much of it is to stay.
 *
 * @param bus as far as its file states it. A schedule.json lists places and not frames, so there each place is a frame
 *     of its own, and several of them can share a slot and a cycle.
 * @param gateway the name under which images are listed; empty if the bus has none for that
 */
public record Baseline(Database bus, String gateway, Keep keep, Detail detail) {
    /** How much its file says. */
    public enum Detail {
        /** A schedule.json of an earlier release. */
        PLACES,
        /** A schedule.json that also has receivers, multiplexers, and what each variant has. */
        PLACES_AND_ENDS,
        /** FIBEX or ARXML. */
        FRAMES
    }

    public enum Keep {
        /** Signals and PDUs stay where they are. Frames and timing are made anew. */
        POSITIONS,
        /** Parameters, nodes and frames stay as they are, and new traffic goes around them. */
        WHOLE_BUS
    }

    /**
     * The baseline that a FIBEX or ARXML file gives. Only its positions are kept if making the bus anew loses nothing.
     * That would lose the timing that another tool chose, and any frame that flexslot would not make again: one that
     * has a name of its own, a dynamic one where events are not scheduled, or one without signals outside a key slot.
     *
     * @param isOwnDesign whether the file says that flexslot chose its timing
     */
    public static Baseline ofExport(Database bus, boolean isOwnDesign) {
        String gateway = bus.nodes().stream()
                .filter(node -> node.role() == Role.GATEWAY)
                .map(Node::name)
                .findFirst()
                .orElse("");
        boolean losesNothing = isOwnDesign && bus.frames().stream().allMatch(frame -> isMadeAgain(frame, bus));
        return new Baseline(bus, gateway, losesNothing ? Keep.POSITIONS : Keep.WHOLE_BUS, Detail.FRAMES);
    }

    private static boolean isMadeAgain(Frame frame, Database bus) {
        return frame.timings().stream()
                .allMatch(at -> frame.name().equals("Frame_" + at.label(frame.channel()))
                        && (at.slot() <= bus.cluster().staticSlots()
                                || bus.cluster().profile().schedulesEvents())
                        && (frame.hasSignals() || isKeySlot(at.slot(), bus)));
    }

    private static boolean isKeySlot(int slot, Database bus) {
        return bus.nodes().stream().flatMap(node -> node.keySlot().stream()).anyMatch(key -> key.slot() == slot);
    }

    /**
     * Refuses an input that has one of this bus's variants as an ECU. A matrix reads so if nothing says which of its
     * columns are variants.
     */
    public void requireVariantsStay(Database input, String files) {
        Set<String> variants = bus.variants().stream().map(Names::fold).collect(Collectors.toCollection(HashSet::new));
        input.variants().forEach(name -> variants.remove(Names.fold(name)));
        bus.nodes().forEach(node -> variants.remove(Names.fold(node.name())));
        List<String> turned = input.nodes().stream()
                .map(Node::name)
                .filter(name -> variants.contains(Names.fold(name)))
                .toList();
        if (!turned.isEmpty()) {
            throw new Errors()
                    .fatal(
                            files,
                            Errors.some(turned) + " would be ECUs here, but are variants of the earlier schedule",
                            "Give the settings that it was made with, or --column \"" + turned.get(0)
                                    + "=variant\" for each");
        }
    }

    /** The channels of each ECU of which they are known. */
    public Map<String, Wiring> wirings() {
        Map<String, Wiring> wirings = new LinkedHashMap<>();
        bus.nodes().stream()
                .filter(node -> node.role() != Role.GATEWAY)
                .forEach(node -> node.wiring().ifPresent(wiring -> wirings.put(node.name(), wiring)));
        return wirings;
    }

    /** In the order of the nodes. */
    public Map<String, Integer> keySlots() {
        Map<String, Integer> slots = new LinkedHashMap<>();
        bus.nodes().forEach(node -> node.keySlot().ifPresent(key -> slots.put(node.name(), key.slot())));
        return slots;
    }

    /** The PDUs that have a place in either segment. */
    public List<PduLayout> layouts() {
        Map<String, PduLayout> layouts = new LinkedHashMap<>();
        Stream.concat(messagePlaces(true), messagePlaces(false))
                .forEachOrdered(place -> layouts.computeIfAbsent(place.pdu().name(), name -> layout(place)));
        return List.copyOf(layouts.values());
    }

    private PduLayout layout(PduPlace place) {
        List<PduLayout.Member> members = place.pdu().signals().stream()
                .map(at -> new PduLayout.Member(
                        bus.signal(at.signal()).name(), bus.signal(at.signal()).bits(), at.position(), at.bigEndian()))
                .distinct()
                .toList();
        return new PduLayout(place.pdu().name(), place.pdu().bytes(), place.repetition(), members);
    }

    /** The PDUs' static places by rising slot, which is the order of the copies of one that is sent several times a cycle. */
    public List<PduPlace> pduPlaces() {
        return messagePlaces(true)
                .sorted(Comparator.comparingInt(PduPlace::slot))
                .toList();
    }

    /** The PDUs' places in the dynamic segment. */
    public List<PduPlace> eventPlaces() {
        return messagePlaces(false).toList();
    }

    /** The same by PDU and channel. */
    public Map<String, Map<Channel, FrameTiming>> events() {
        Map<String, Map<Channel, FrameTiming>> events = new LinkedHashMap<>();
        eventPlaces()
                .forEach(place -> events.computeIfAbsent(place.pdu().name(), name -> new EnumMap<>(Channel.class))
                        .put(place.channel(), new FrameTiming(place.slot(), place.baseCycle(), place.repetition())));
        return events;
    }

    /** Leaves out the PDUs that are only the sum of a frame's signals. */
    private Stream<PduPlace> messagePlaces(boolean isStatic) {
        Set<String> names = bus.messages().stream().map(Pdu::name).collect(Collectors.toSet());
        if (names.isEmpty()) {
            return Stream.empty();
        }
        Deployment segment = isStatic ? FramePlaces.of(bus, gateway) : FramePlaces.dynamic(bus, gateway);
        return segment.pduPlaces().stream()
                .filter(place -> names.contains(place.pdu().name()));
    }

    /** The same bus with other names for some signals and nodes. A name that the bus has already is not given twice. */
    public Baseline renamed(Map<String, String> newNames) {
        if (newNames.isEmpty()) {
            return this;
        }
        Renaming renaming = new Renaming(bus, newNames);
        return new Baseline(renaming.database(), renaming.node(gateway), keep, detail);
    }
}
