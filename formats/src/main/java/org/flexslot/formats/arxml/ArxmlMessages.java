package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.source.BusTraffic;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Sends;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.xml.CompuScales;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Adds the PDUs of the chosen clusters to a source, with their signals. */
final class ArxmlMessages {
    /** What the frames that hold a PDU say of it. */
    static final class Use {
        final Ports.Ends ends = new Ports.Ends();
        final Sends sends = new Sends();
        int frameBytes;
        boolean isOnFlexRay;
        long canId = Pdu.NO_ID;
    }

    /** The note on an I-signal that has the path of the one that it repeats. */
    static final String SAME_AS = "SAME-AS";

    private final ArxmlModel model;
    private final Ports ports;
    private final Source source;
    private final VariantSet variant;
    private final ArxmlCodings codings;
    private final Map<Entity, PduContent> contents = new HashMap<>();
    private final Map<Object, SignalDraft> drafts = new LinkedHashMap<>();
    private final Map<Object, Integer> indices = new HashMap<>();
    private final Map<String, Integer> ecuOrder = new HashMap<>();
    private final Set<Entity> guarded = new HashSet<>();

    /** The I-signals that an extension has made further ones of, for other PDUs. */
    private final Set<Entity> repeated = new HashSet<>();

    private final List<String> containers = new ArrayList<>();
    private final List<String> overfull = new ArrayList<>();
    private final List<String> shared = new ArrayList<>();

    ArxmlMessages(ArxmlModel model, Ports ports, Source source, VariantSet variant) {
        this.model = model;
        this.ports = ports;
        this.source = source;
        this.variant = variant;
        codings = new ArxmlCodings(model);
        model.ofKind("ECU-INSTANCE").forEach(ecu -> ecuOrder.put(model.name(ecu), ecuOrder.size()));
    }

    void protect(Entity pdu) {
        guarded.add(pdu);
    }

    PduContent content(Entity pdu) {
        return contents.computeIfAbsent(pdu, key -> new PduContent(model, key));
    }

    /** A PDU's senders and receivers: by its own ports, else by those of its frames, else by PDU groups. */
    Ports.Ends ends(PduContent content, Ports.Ends ofFrames) {
        Ports.Ends ends = new Ports.Ends();
        for (Ports.Ends known : List.of(ports.byPorts(content.parts), ofFrames, ports.byGroups(content.parts))) {
            if (ends.senders.isEmpty()) {
                ends.senders.addAll(known.senders);
            }
            if (ends.receivers.isEmpty()) {
                ends.receivers.addAll(known.receivers);
            }
        }
        return ends;
    }

    /**
     * Returns the message of each PDU.
     *
     * @param gateway empty if the FlexRay cluster has none
     */
    Map<Entity, Pdu> addAll(Map<Entity, Use> uses, BusTraffic traffic, String gateway, Object files) {
        List<Entity> pdus = uses.keySet().stream()
                .sorted(Comparator.comparingInt(pdu -> pdu.element().line()))
                .toList();
        pdus.forEach(pdu -> content(pdu)
                .members
                .values()
                .forEach(member -> original(member.iSignals.get(0)).ifPresent(repeated::add)));
        Map<Entity, Pdu> headers = new HashMap<>();
        for (Entity pdu : pdus) {
            Use use = requireNonNull(uses.get(pdu));
            headers.put(pdu, draft(content(pdu), use, traffic, gateway));
        }
        drafts.entrySet().stream()
                .sorted(Comparator.comparingInt(draft -> draft.getValue().order()))
                .forEachOrdered(draft -> indices.put(
                        draft.getKey(),
                        source.add(draft.getValue().signal(), draft.getValue().message())));
        Map<Entity, Pdu> messages = new HashMap<>();
        for (Entity pdu : pdus) {
            Pdu message = withSignals(requireNonNull(headers.get(pdu)), content(pdu));
            messages.put(pdu, message);
            source.add(message);
        }
        traffic.report(source.findings(), files, "PDU(s)");
        source.findings()
                .notice(
                        files,
                        containers,
                        "container PDU(s) stay whole, each as one signal. The PDUs within them are not read");
        source.findings()
                .notice(
                        files,
                        overfull,
                        "container PDU(s) have no room for all that their PDUs send, so entries wait or are lost. Lengthen them, or shorten their period in the table that flexslot convert writes");
        source.findings().notice(files, codings.lostLabels, CompuScales.LOST_LABELS);
        listUnsent(pdus);
        source.findings().notice(files, shared, "PDU(s) have several senders, and are taken to be the first's");
        source.findings()
                .notice(
                        files,
                        codings.oddStartValues,
                        "signal(s) have a start value that is no single number, and go without it");
        return messages;
    }

    /** What a channel triggers, and none of its frames holds. */
    private void listUnsent(List<Entity> framed) {
        Set<Entity> carried = new HashSet<>();
        Set<Entity> listed = new HashSet<>();
        for (Entity pdu : framed) {
            carried.addAll(content(pdu).parts);
            content(pdu).members.values().forEach(member -> listed.addAll(member.iSignals));
        }
        List<Entity> triggered = ports.triggered().stream()
                .filter(entity -> !carried.contains(entity))
                .sorted(Comparator.comparing(Entity::path))
                .toList();
        for (Entity pdu : triggered.stream()
                .filter(entity -> entity.kind().endsWith("PDU"))
                .toList()) {
            source.findings().leaveOut(model.name(pdu), "in no frame");
            content(pdu).members.values().stream()
                    .filter(member -> listed.addAll(member.iSignals))
                    .forEach(member -> source.findings().skip(model.name(member.iSignals.get(0)), "in no frame"));
        }
        triggered.stream()
                .filter(entity -> entity.kind().equals("I-SIGNAL") && listed.add(entity))
                .filter(signal -> model.first(signal, "SYSTEM-SIGNAL-REF")
                        .filter(system -> system.kind().endsWith("-GROUP"))
                        .isEmpty())
                .forEach(signal -> source.findings().skip(model.name(signal), "in no frame"));
    }

    /** A PDU has one sender. Of several, one that also receives it only passes it on, as from one CAN bus to the next. */
    private String sender(Entity pdu, List<String> origins, Set<String> receivers) {
        List<String> makers =
                origins.stream().filter(ecu -> !receivers.contains(ecu)).toList();
        if (makers.size() > 1) {
            shared.add(model.name(pdu));
        }
        return Stream.concat(makers.stream(), origins.stream()).findFirst().orElse("");
    }

    private Pdu draft(PduContent content, Use use, BusTraffic traffic, String gateway) {
        Entity pdu = content.pdu;
        Ports.Ends ends = ends(content, use.ends);
        String sender = sender(pdu, traffic.origins(use.sends, gateway), ends.receivers);
        ends.receivers.removeAll(ends.senders);
        Timing asked = content.asked();
        Map<String, String> notes = pdu.notes();
        Pdu header = new Pdu(
                model.name(pdu),
                bytes(content, use),
                notes.getOrDefault("KIND", kind(pdu)),
                notes.containsKey("CAN-ID")
                        ? pdu.scope()
                                .numbers()
                                .parse(
                                        "CAN-ID",
                                        notes.get("CAN-ID"),
                                        pdu.element().line(),
                                        text -> Quantities.whole(text, Long.MAX_VALUE),
                                        Pdu.NO_ID)
                        : use.canId,
                sender,
                OwnNotes.timing(notes, asked, pdu.element().line(), pdu.scope().numbers()),
                List.of(),
                List.of(),
                pdu.comment());
        if (!notes.containsKey("PERIOD")) {
            traffic.checkRhythm(header.name(), use.sends, sender);
        }
        Signal whole = new Signal(
                header.name(),
                sender,
                List.copyOf(ends.receivers),
                8 * header.bytes(),
                use.isOnFlexRay ? traffic.timing(use.sends, sender, asked) : asked,
                traffic.isFaultTolerant(use.sends),
                variant,
                Coding.RAW,
                "",
                pdu.where());
        if (content.isOpaque() && header.bytes() > 0) {
            drafts.put(pdu, new SignalDraft(whole, header.name(), Integer.MAX_VALUE));
            if (content.isContainer) {
                noteContainer(content, header, whole.timing());
            }
        } else if (!content.isOpaque()) {
            content.members.values().forEach(member -> draft(content, member, whole, gateway));
            draftSelector(content, whole);
        }
        return header;
    }

    private void noteContainer(PduContent content, Pdu header, Timing timing) {
        containers.add(header.name() + " (" + (content.parts.size() - 1) + " PDUs)");
        long demand = timing.isCyclic() ? content.demand(timing.period()) : 0;
        if (demand > header.bytes()) {
            overfull.add(header.name() + " (" + demand + " B in " + Timing.millis(timing.period())
                    + " ms, with room for " + header.bytes() + ")");
        }
    }

    /** Before 4.0.2 a PDU's length is in bits. Some such files give bytes anyway, so its signals and frames decide. */
    private static int bytes(PduContent content, Use use) {
        int length = content.pdu.integer(content.pdu.element(), "LENGTH", 0);
        boolean isLegacy = content.parts.stream().anyMatch(part -> part.kind().equals("SIGNAL-I-PDU"));
        boolean holdsAll = content.members.values().stream().allMatch(member -> member.position < length);
        return length % 8 == 0 && holdsAll && (isLegacy || (use.frameBytes > 0 && length > use.frameBytes))
                ? length / 8
                : length;
    }

    private static String kind(Entity pdu) {
        return switch (pdu.kind()) {
            case "NM-PDU" -> "NM";
            case "N-PDU" -> "TPL";
            case "I-SIGNAL-I-PDU", "SIGNAL-I-PDU", "MULTIPLEXED-I-PDU" -> Pdu.APPLICATION;
            default -> "OTHER";
        };
    }

    /** Members with one key are one signal. An export keeps a signal in several PDUs as one system signal. */
    private Object key(PduContent content, PduContent.Member member) {
        Entity signal = member.iSignals.get(0);
        if (model.isOwn()) {
            return model.first(signal, "SYSTEM-SIGNAL-REF").orElse(signal);
        }
        Entity first = original(signal).orElse(signal);
        return repeated.contains(first) ? first : List.of(content.pdu, signal);
    }

    private Optional<Entity> original(Entity signal) {
        return Optional.ofNullable(signal.notes().get(SAME_AS)).flatMap(model::at);
    }

    private void draft(PduContent content, PduContent.Member member, Signal whole, String gateway) {
        Entity signal = member.iSignals.get(0);
        Optional<Entity> system = model.first(signal, "SYSTEM-SIGNAL-REF");
        Entity named = model.isOwn() ? system.orElse(signal) : signal;
        int bits = signal.integer(
                signal.element(),
                "LENGTH",
                system.map(found -> found.integer(found.element(), "LENGTH", 0)).orElse(0));
        if (bits == 0) {
            source.findings().skip(model.name(named), "without a length");
            return;
        }
        Ports.Ends own = ports.byPorts(member.iSignals);
        // An extension notes a new signal on its system signal, and one that it moves on its I-signal.
        Map<String, String> notes = signal.notes().containsKey("PERIOD")
                ? signal.notes()
                : system.orElse(signal).notes();
        Coding.ByteOrder order =
                notes.containsKey("ANY-BYTE-ORDER") ? Coding.ByteOrder.ANY : Coding.ByteOrder.of(member.bigEndian);
        List<String> receivers = (own.isEmpty() ? whole.receivers() : own.receivers)
                .stream()
                        .sorted(Comparator.comparingInt(ecu -> ecuOrder.getOrDefault(ecu, 0)))
                        .toList();
        drafts.merge(
                key(content, member),
                new SignalDraft(
                        new Signal(
                                model.name(named),
                                whole.sender().isEmpty()
                                        ? own.senders.stream().findFirst().orElse("")
                                        : whole.sender(),
                                receivers,
                                bits,
                                OwnNotes.timing(
                                        notes,
                                        whole.timing(),
                                        named.element().line(),
                                        named.scope().numbers()),
                                notes.containsKey("PERIOD")
                                        ? notes.containsKey("FAULT-TOLERANT")
                                        : whole.faultTolerant(),
                                variant,
                                codings.of(signal, system, order),
                                signal.comment().isEmpty()
                                        ? system.map(Entity::comment).orElse("")
                                        : signal.comment(),
                                signal.where()),
                        model.isOwn() ? "" : whole.name(),
                        named.element().line(),
                        false,
                        notes.containsKey(OwnNotes.READ_BY_GATEWAY)),
                (first, next) -> model.isOwn() ? first : first.and(next, gateway));
    }

    private static Optional<PduContent.Member> selector(PduContent content) {
        return content.multiplexer.flatMap(outer -> content.members.values().stream()
                .filter(member -> member.isAlwaysThere
                        && member.position == outer.integer(outer.element(), "SELECTOR-FIELD-START-POSITION", -2))
                .findFirst());
    }

    /** A selector field that is no I-signal still takes its bits. */
    private void draftSelector(PduContent content, Signal whole) {
        content.multiplexer
                .filter(outer -> selector(content).isEmpty())
                .ifPresent(outer -> drafts.put(
                        content.pdu,
                        new SignalDraft(
                                new Signal(
                                        whole.name() + "_Selector",
                                        whole.sender(),
                                        whole.receivers(),
                                        Math.max(1, outer.integer(outer.element(), "SELECTOR-FIELD-LENGTH", 1)),
                                        whole.timing(),
                                        whole.faultTolerant(),
                                        variant,
                                        Coding.RAW,
                                        "",
                                        outer.where()),
                                whole.name(),
                                outer.element().line())));
    }

    private Pdu withSignals(Pdu header, PduContent content) {
        List<SignalInstance> instances = new ArrayList<>();
        Integer whole = indices.get(content.pdu);
        if (whole != null) {
            Optional<Entity> field = content.multiplexer.filter(outer -> !content.isContainer);
            instances.add(SignalInstance.at(
                    whole,
                    field.map(outer -> outer.integer(outer.element(), "SELECTOR-FIELD-START-POSITION", 0))
                            .orElse(0),
                    field.filter(outer -> outer.element()
                                    .text("SELECTOR-FIELD-BYTE-ORDER")
                                    .endsWith("FIRST"))
                            .isPresent()));
        }
        Optional<Integer> selector = selector(content)
                .map(member -> indices.get(key(content, member)))
                .or(() -> Optional.ofNullable(whole));
        Map<Entity, Integer> byEntity = new HashMap<>();
        if (!content.isContainer) {
            for (PduContent.Member member : content.members.values()) {
                Integer index = indices.get(key(content, member));
                if (index != null) {
                    member.iSignals.forEach(signal -> Stream.concat(
                                    Stream.of(signal), model.first(signal, "SYSTEM-SIGNAL-REF").stream())
                            .forEach(entity -> byEntity.put(entity, index)));
                    instances.add(new SignalInstance(
                            index,
                            member.position,
                            member.bigEndian,
                            member.updateBit,
                            innerSelection(content, member)
                                    .or(() -> selector.filter(found -> !member.isAlwaysThere)
                                            .map(found ->
                                                    new SignalInstance.Selection(found, List.copyOf(member.codes))))));
                }
            }
        }
        if (content.multiplexer.isPresent()) {
            instances.sort(Comparator.comparingInt(SignalInstance::signal));
        }
        List<Pdu.SignalGroup> groups = content.groups.keySet().stream()
                .filter(group -> !content.isContainer)
                .map(group -> new Pdu.SignalGroup(
                        model.name(group),
                        model.follow(group, group.element(), "I-SIGNAL-REF", "SYSTEM-SIGNAL-REF").stream()
                                .map(byEntity::get)
                                .filter(Objects::nonNull)
                                .toList(),
                        content.groups.getOrDefault(group, SignalInstance.NONE)))
                .toList();
        return new Pdu(
                header.name(),
                header.bytes(),
                header.kind(),
                header.id(),
                // A PDU of images is not the gateway's own traffic.
                instances.isEmpty() || header.sender().isEmpty()
                        ? header.sender()
                        : source.signals().get(instances.get(0).signal()).sender(),
                header.timing(),
                instances,
                groups,
                header.comment(),
                content.parts.stream().anyMatch(guarded::contains)
                        || content.guardsItself()
                        || content.pdu.notes().containsKey(OwnNotes.PROTECTED));
    }

    /** ARXML has one selector in a PDU, so an export keeps nested multiplexers in notes on their signals. */
    private Optional<SignalInstance.Selection> innerSelection(PduContent content, PduContent.Member member) {
        Map<String, String> notes = member.iSignals.get(0).notes();
        return model.at(notes.getOrDefault("SELECTOR", ""))
                .flatMap(system -> content.members.values().stream()
                        .filter(other -> model.first(other.iSignals.get(0), "SYSTEM-SIGNAL-REF")
                                .equals(Optional.of(system)))
                        .findFirst())
                .map(other -> indices.get(key(content, other)))
                .map(selector -> new SignalInstance.Selection(
                        selector,
                        Pattern.compile("\\d{1,18}")
                                .matcher(notes.getOrDefault("CODES", ""))
                                .results()
                                .map(code -> Long.parseLong(code.group()))
                                .toList()));
    }
}
