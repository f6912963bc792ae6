package org.flexslot.formats.arxml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** What a PDU of a frame holds, with all that a multiplexer, a container or a secured PDU has within it. */
final class PduContent {
    private static final int DEEPEST = 8;
    private static final Set<String> GUARDS = Set.of(
            "PDU-COUNTERS",
            "DATA-TRANSFORMATIONS",
            "COM-BASED-SIGNAL-GROUP-TRANSFORMATIONS",
            "TRANSFORMATION-I-SIGNAL-PROPSS");

    /** One signal. On several pages of a multiplexer it has an I-signal for each. */
    static final class Member {
        final List<Entity> iSignals = new ArrayList<>(1);
        final Set<Long> codes = new TreeSet<>();
        final Entity holder;
        final int position;
        final boolean bigEndian;
        final int updateBit;
        boolean isAlwaysThere;

        Member(Entity holder, int position, boolean bigEndian, int updateBit) {
            this.holder = holder;
            this.position = position;
            this.bigEndian = bigEndian;
            this.updateBit = updateBit;
        }
    }

    final Entity pdu;

    /** The PDU itself, and all PDUs within it. */
    final Set<Entity> parts = new LinkedHashSet<>();

    final Map<List<Object>, Member> members = new LinkedHashMap<>();
    /** Each with its update bit. */
    final Map<Entity, Integer> groups = new LinkedHashMap<>();

    Optional<Entity> multiplexer = Optional.empty();

    /** Whether its signals have no fixed positions, so that it can only be taken as a whole. */
    boolean isContainer;

    /** Whether it holds only the authenticator of a PDU that is sent on its own. */
    boolean isSeal;

    /** The parts that say when it is sent, without being in it. */
    private final Set<Entity> pacers = new LinkedHashSet<>();

    private final ArxmlModel model;

    PduContent(ArxmlModel model, Entity pdu) {
        this.model = model;
        this.pdu = pdu;
        gather(pdu, Optional.empty(), 0);
    }

    private void gather(Entity part, Optional<Long> code, int depth) {
        if (depth > DEEPEST || (!parts.add(part) && code.isEmpty())) {
            return;
        }
        isContainer |= part.kind().equals("CONTAINER-I-PDU");
        Element element = part.element();
        if (part.kind().equals("MULTIPLEXED-I-PDU") && code.isEmpty()) {
            multiplexer = Optional.of(part);
            element.all("STATIC-PART")
                    .forEach(fixed ->
                            model.follow(part, fixed, "I-PDU-REF").forEach(inner -> gather(inner, code, depth + 1)));
            for (Element page : element.all("DYNAMIC-PART-ALTERNATIVE")) {
                long selected = page.child("SELECTOR-FIELD-CODE")
                        .map(number -> part.whole(number, Long.MAX_VALUE))
                        .orElse(0L);
                model.follow(part, page, "I-PDU-REF").forEach(inner -> gather(inner, Optional.of(selected), depth + 1));
            }
        }
        if (Entity.isTrue(element.text("USE-AS-CRYPTOGRAPHIC-I-PDU"))) {
            isSeal |= depth == 0;
            model.follow(part, element, "PAYLOAD-REF")
                    .forEach(triggering -> model.first(triggering, "I-PDU-REF").ifPresent(pacers::add));
        } else if (code.isEmpty()) {
            for (Entity triggering : model.follow(part, element, "PAYLOAD-REF", "CONTAINED-PDU-TRIGGERING-REF")) {
                model.first(triggering, "I-PDU-REF").ifPresent(inner -> gather(inner, code, depth + 1));
            }
        }
        for (Element mapping : element.all("I-SIGNAL-TO-I-PDU-MAPPING")) {
            model.follow(part, mapping, "I-SIGNAL-GROUP-REF")
                    .forEach(group -> groups.put(group, updateBit(part, mapping)));
            model.follow(part, mapping, "I-SIGNAL-REF", "SIGNAL-REF")
                    .forEach(signal -> add(part, mapping, signal, code));
        }
    }

    private void add(Entity part, Element mapping, Entity signal, Optional<Long> code) {
        Entity system = model.first(signal, "SYSTEM-SIGNAL-REF").orElse(signal);
        if (system.kind().endsWith("-GROUP")) {
            groups.put(system, updateBit(part, mapping));
            return;
        }
        int position = part.integer(mapping, "START-POSITION", SignalInstance.NONE);
        boolean bigEndian = mapping.text("PACKING-BYTE-ORDER").equals("MOST-SIGNIFICANT-BYTE-FIRST");
        // Each page has the selector under a name of its own.
        boolean isSelector = code.isPresent()
                && multiplexer
                        .filter(outer ->
                                outer.integer(outer.element(), "SELECTOR-FIELD-START-POSITION", -2) == position)
                        .isPresent();
        Member member = members.computeIfAbsent(
                isSelector ? List.of(position) : List.of(system, position),
                key -> new Member(part, position, bigEndian, updateBit(part, mapping)));
        member.iSignals.add(signal);
        member.isAlwaysThere |= code.isEmpty() || isSelector;
        code.ifPresent(member.codes::add);
    }

    private static int updateBit(Entity part, Element mapping) {
        return part.integer(mapping, "UPDATE-INDICATION-BIT-POSITION", SignalInstance.NONE);
    }

    /** Whether it has a counter, or a signal or a group that is transformed, as for end-to-end protection. */
    boolean guardsItself() {
        return Stream.of(
                        parts.stream(),
                        groups.keySet().stream(),
                        members.values().stream().flatMap(member -> member.iSignals.stream()))
                .flatMap(entities -> entities)
                .flatMap(entity -> entity.element().children().stream())
                .anyMatch(child ->
                        GUARDS.contains(child.name()) && !child.children().isEmpty());
    }

    /** The timing that the PDU states: the shortest period of any part, in either transmission mode. */
    Timing asked() {
        return asked(Stream.concat(parts.stream(), pacers.stream()).toList());
    }

    /** Whether it can only be scheduled as one signal of its own length. */
    boolean isOpaque() {
        return isContainer || isSeal;
    }

    /** What the PDUs directly in a container ask to send within this time, in bytes and with their headers. */
    long demand(long micros) {
        Entity container = parts.stream()
                .filter(part -> part.kind().equals("CONTAINER-I-PDU"))
                .findFirst()
                .orElseThrow();
        String type = container.element().text("HEADER-TYPE");
        int header = type.startsWith("LONG") ? 8 : type.startsWith("SHORT") ? 4 : 0;
        double bytes = 0;
        for (Entity triggering : model.follow(container, container.element(), "CONTAINED-PDU-TRIGGERING-REF")) {
            for (Entity inner : model.first(triggering, "I-PDU-REF").stream().toList()) {
                long period = new PduContent(model, inner).asked().period();
                bytes += period == 0
                        ? 0
                        : (header + inner.integer(inner.element(), "LENGTH", 0)) * (double) micros / period;
            }
        }
        return (long) Math.ceil(bytes - 1e-9);
    }

    private static Timing asked(List<Entity> parts) {
        long period = Long.MAX_VALUE;
        long gap = 0;
        boolean onEvents = false;
        for (Entity part : parts) {
            for (Element cyclic : part.element().all("CYCLIC-TIMING")) {
                long micros = cyclic.child("TIME-PERIOD")
                        .or(() -> cyclic.child("REPEATING-TIME"))
                        .flatMap(time -> time.child("VALUE"))
                        .map(part::micros)
                        .orElse(0L);
                period = micros > 0 ? Math.min(period, micros) : period;
            }
            onEvents |= part.element().first("EVENT-CONTROLLED-TIMING").isPresent();
            gap = Math.max(
                    gap, part.element().first("MINIMUM-DELAY").map(part::micros).orElse(0L));
        }
        boolean isCyclic = period < Long.MAX_VALUE;
        return new Timing(
                isCyclic ? period : 0,
                0,
                Timing.NO_DEADLINE,
                gap,
                !onEvents
                        ? Timing.SendType.UNSTATED
                        : isCyclic ? Timing.SendType.CYCLIC_AND_EVENT : Timing.SendType.EVENT);
    }
}
