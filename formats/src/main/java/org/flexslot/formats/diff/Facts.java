package org.flexslot.formats.diff;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Protocol;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** A network as statements that can be compared one by one. */
final class Facts {
    private final Database bus;
    private final Set<Aspect> aspects;
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final List<String> everyone;
    private final Map<String, Fact> bySubject = new LinkedHashMap<>();
    private final @Nullable Pdu[] homes;
    private final List<Deployment> segments;

    /** The signals that the gateway forwards, and those that have any place. */
    private final BitSet forwarded = new BitSet();

    private final BitSet placed = new BitSet();

    private Facts(Version version, Set<Aspect> aspects) {
        bus = version.bus;
        this.aspects = aspects;
        bus.nodes().stream()
                .filter(node -> !version.hasSchedule() || node.wiring().isPresent())
                .filter(node -> node.role() != Role.GATEWAY
                        || node.name().equals(bus.cluster().gateway()))
                .forEach(node -> nodes.put(node.name(), node));
        everyone = List.copyOf(nodes.keySet());
        homes = aspects.contains(Aspect.PDU)
                ? bus.messageBySignal()
                : new Pdu[bus.signals().size()];
        segments = !aspects.contains(Aspect.PLACE)
                ? List.of()
                : version.segments().subList(0, aspects.contains(Aspect.EVENT_PLACE) ? 2 : 1);
        segments.forEach(segment -> segment.places().forEach(place -> {
            placed.set(place.signal());
            forwarded.set(place.signal(), forwarded.get(place.signal()) || place.isImage());
        }));
    }

    /** By subject, such as "length of Speed". */
    static Map<String, Fact> of(Version version, Set<Aspect> aspects) {
        Facts facts = new Facts(version, aspects);
        // A schedule.json knows only what is on the bus.
        boolean onlyPlaced = aspects.contains(Aspect.PLACE) && !aspects.contains(Aspect.FRAME);
        facts.putBus();
        facts.nodes.values().forEach(facts::putNode);
        IntStream.range(0, version.bus.signals().size())
                .filter(s -> !onlyPlaced || facts.placed.get(s))
                .forEach(facts::putSignal);
        if (aspects.contains(Aspect.PDU)) {
            Set<String> sent = new HashSet<>();
            facts.segments.forEach(segment ->
                    segment.pduPlaces().forEach(place -> sent.add(place.pdu().name())));
            version.bus.messages().stream()
                    .filter(pdu -> !onlyPlaced || sent.contains(pdu.name()))
                    .forEach(facts::putMessage);
        }
        facts.segments.forEach(facts::putPlaces);
        if (aspects.contains(Aspect.FRAME)) {
            version.bus.frames().forEach(facts::putFrame);
        }
        return facts.bySubject;
    }

    private void put(String subject, Fact fact) {
        if (aspects.contains(fact.aspect())) {
            bySubject.merge(subject, fact, Fact::and);
        }
    }

    private void putSetting(Aspect aspect, String name, Object value) {
        put(name, new Fact(aspect, Fact.Owner.BUS, "", name, value.toString(), everyone));
    }

    private void putBus() {
        Cluster cluster = bus.cluster();
        if (cluster.cycleMicros() > 0) {
            putSetting(Aspect.SETTING, "cycle", Timing.millis(cluster.cycleMicros()) + " ms");
        }
        if (cluster.payloadBits() > 0) {
            putSetting(Aspect.SETTING, "payload", Quantities.payload(cluster.payloadBits()));
        }
        putSetting(Aspect.SETTING, "bit rate", cluster.bitRate() == 0 ? Bus.DEFAULT_BIT_RATE : cluster.bitRate());
        putSetting(Aspect.SETTING, "protocol", cluster.protocol().orElse(Protocol.V2_1));
        bus.variants()
                .forEach(name -> put(
                        "variant " + name,
                        new Fact(Aspect.VARIANT, Fact.Owner.BUS, "", "variant " + name, "", List.of())));
        ProfileSettings.all(cluster.profile()).forEach((name, value) -> putSetting(Aspect.WISH, name, value));
        putSetting(Aspect.WISH, "byte order", Names.fold(cluster.byteOrder().name()));
        putSetting(Aspect.WISH, "single channel", cluster.singleChannel().orElse(false));
        putSetting(Aspect.WISH, "gateway", cluster.gateway());
        putParameters(cluster.parameters(), Fact.Owner.BUS, "the cluster", everyone);
    }

    /** Tools write the same number in different ways. */
    private void putParameters(Map<String, String> parameters, Fact.Owner owner, String ownerName, List<String> users) {
        parameters.forEach((name, value) -> {
            boolean isListed = name.equals(ProtocolParameters.STATIC_SLOTS)
                    || name.equals(ProtocolParameters.MINISLOTS)
                    || name.equals(ProtocolParameters.LATEST_TX);
            String plain = value.matches("\\d{1,30}(\\.\\d{0,30})?")
                    ? new BigDecimal(value).stripTrailingZeros().toPlainString()
                    : value;
            put(
                    name + " of " + ownerName,
                    new Fact(isListed ? Aspect.SEGMENTS : Aspect.PARAMETER, owner, "", name, plain, users));
        });
    }

    private void putNode(Node node) {
        Fact.Owner owner = Fact.Owner.ecu(node.name());
        List<String> itself = List.of(node.name());
        boolean hasFrames = aspects.contains(Aspect.FRAME);
        // A schedule.json names its gateway whether or not the bus has one.
        if (hasFrames || node.role() != Role.GATEWAY) {
            String wiring =
                    aspects.contains(Aspect.PLACE) ? "channel " + node.wiring().orElseThrow() : "";
            put("node " + node.name(), new Fact(Aspect.NODE, owner, "", "", wiring, itself));
        }
        node.keySlot()
                .ifPresent(key -> put(
                        "key slot of " + node.name(),
                        new Fact(
                                Aspect.KEY_SLOT,
                                owner,
                                "",
                                "key slot",
                                key.slot() + (!hasFrames ? "" : key.coldStart() ? ", cold start" : ", sync"),
                                itself)));
        if (node.role() != Role.FREE) {
            put(
                    "channels of " + node.name(),
                    new Fact(
                            Aspect.WISH,
                            owner,
                            "",
                            "stated channels",
                            node.role().channels(),
                            itself));
        }
        putParameters(node.parameters(), owner, node.name(), itself);
    }

    /** A signal outside any PDU is its sender's. */
    private Fact.Owner ownerOf(int signal) {
        Pdu home = homes[signal];
        return home == null ? Fact.Owner.ecu(bus.signal(signal).sender()) : ownerOf(home);
    }

    private Fact.Owner ownerOf(Pdu pdu) {
        return new Fact.Owner(
                Fact.Kind.PDU,
                pdu.name(),
                pdu.signals().isEmpty()
                        ? pdu.sender()
                        : bus.signal(pdu.signals().get(0).signal()).sender());
    }

    private List<String> receivers(Signal signal) {
        return signal.receivers().stream()
                .filter(ecu -> !ecu.equals(signal.sender())
                        && nodes.containsKey(ecu)
                        && nodes.get(ecu).role() != Role.GATEWAY)
                .toList();
    }

    private List<String> ends(Signal signal) {
        List<String> ends = new ArrayList<>(receivers(signal));
        ends.add(signal.sender());
        return ends;
    }

    private void putSignal(int index) {
        Signal signal = bus.signal(index);
        String name = signal.name();
        Fact.Owner owner = ownerOf(index);
        List<String> ends = ends(signal);
        List<String> sender = List.of(signal.sender());
        put(
                "signal " + name,
                new Fact(
                        Aspect.SIGNAL,
                        owner,
                        name,
                        "sender",
                        signal.sender().isEmpty() ? "nobody" : signal.sender(),
                        ends));
        put("length of " + name, new Fact(Aspect.LENGTH, owner, name, "", signal.bits() + " bits", ends));
        for (String ecu : receivers(signal)) {
            put(
                    "receiver " + ecu + " of " + name,
                    new Fact(Aspect.RECEIVER, owner, name, "receiver " + ecu, "", List.of(ecu)));
        }
        if (homes[index] == null && signal.coding().byteOrder() != Coding.ByteOrder.ANY) {
            put(
                    "byte order of " + name,
                    new Fact(
                            Aspect.WISH,
                            owner,
                            name,
                            "byte order",
                            Names.fold(signal.coding().byteOrder().name()),
                            ends));
        }
        if (bus.variants().size() > 1) {
            String variants = bus.variantsOf(signal.variants()).size()
                            == bus.variants().size()
                    ? "all"
                    : bus.variantNames(signal.variants()).stream().sorted().collect(Collectors.joining(" "));
            put("variants of " + name, new Fact(Aspect.VARIANTS, owner, name, "variants", variants, ends));
        }
        if (aspects.contains(Aspect.TIMING)) {
            Timing timing = signal.timing().asStated();
            put(
                    "timing of " + name,
                    new Fact(
                            Aspect.TIMING,
                            owner,
                            name,
                            "",
                            Wording.of(timing) + (signal.faultTolerant() ? ", fault-tolerant" : ""),
                            sender));
            put("coding of " + name, new Fact(Aspect.CODING, owner, name, "", Wording.of(signal.coding()), ends));
            if (timing.allowance() != Timing.NO_DEADLINE) {
                put(
                        "deadline of " + name,
                        new Fact(Aspect.DEADLINE, owner, name, "deadline", Wording.ofDeadline(timing), List.of()));
            }
        }
    }

    private void putMessage(Pdu pdu) {
        Fact.Owner owner = ownerOf(pdu);
        Set<String> users = new HashSet<>(List.of(owner.sender()));
        for (SignalInstance at : pdu.signals()) {
            users.addAll(ends(bus.signal(at.signal())));
            users.addAll(gatewayIf(forwarded.get(at.signal())));
        }
        put(
                "PDU " + pdu.name(),
                new Fact(
                        Aspect.PDU,
                        owner,
                        "",
                        "",
                        pdu.bytes() == 0 ? Wording.NO_LENGTH : pdu.bytes() + " bytes",
                        users));
        if (pdu.id() != Pdu.NO_ID) {
            put("id of PDU " + pdu.name(), new Fact(Aspect.WISH, owner, "", "id", "" + pdu.id(), List.of()));
        }
        if (aspects.contains(Aspect.FRAME) || pdu.signals().isEmpty()) {
            put(
                    "timing of PDU " + pdu.name(),
                    new Fact(Aspect.TIMING, owner, "", "", Wording.of(pdu.timing()), List.of(owner.sender())));
        }
        for (SignalInstance at : pdu.signals()) {
            Signal signal = bus.signal(at.signal());
            String name = signal.name();
            String where = name + " in PDU " + pdu.name();
            List<String> ends = ends(signal);
            put(
                    where,
                    new Fact(Aspect.LAYOUT, owner, name, "", Wording.ofPosition(at.position(), at.bigEndian()), ends));
            at.selection()
                    .ifPresent(when -> put(
                            "pages of " + where,
                            new Fact(
                                    Aspect.MULTIPLEX,
                                    owner,
                                    name,
                                    "pages",
                                    bus.signal(when.selector()).name() + " = " + when.codes(),
                                    ends)));
            if (at.updateBit() >= 0) {
                put(
                        "update bit of " + where,
                        new Fact(Aspect.GROUPING, owner, name, "update bit", "" + at.updateBit(), ends));
            }
        }
        for (Pdu.SignalGroup group : pdu.groups()) {
            if (group.updateBit() != SignalInstance.NONE) {
                put(
                        "update bit of group " + group.name() + " in PDU " + pdu.name(),
                        new Fact(
                                Aspect.GROUPING,
                                owner,
                                "",
                                "update bit of " + group.name(),
                                "" + group.updateBit(),
                                users));
            }
            group.signals().stream()
                    .map(bus::signal)
                    .forEach(signal -> put(
                            "group of " + signal.name() + " in PDU " + pdu.name(),
                            new Fact(Aspect.GROUPING, owner, signal.name(), "group", group.name(), ends(signal))));
        }
    }

    private List<String> gatewayIf(boolean forwards) {
        return forwards ? List.of(bus.cluster().gateway()) : List.of();
    }

    /** Who sends a signal at a place, who reads it there, and the gateway if it copies it. A common receiver takes the original. */
    private void addUsers(int index, Channel channel, boolean isImage, Set<String> users) {
        Signal signal = bus.signal(index);
        users.addAll(isImage ? List.of() : List.of(signal.sender()));
        users.addAll(gatewayIf(forwarded.get(index)));
        for (String ecu : receivers(signal)) {
            Wiring wiring = requireNonNull(nodes.get(ecu)).wiring().orElseThrow();
            if (wiring.reaches(channel) && !(isImage && wiring == Wiring.AB)) {
                users.add(ecu);
            }
        }
    }

    /** A PDU's place and layout say where its signals are, so only the others have places of their own. */
    private void putPlaces(Deployment segment) {
        Set<String> messages = aspects.contains(Aspect.PDU)
                ? bus.messages().stream().map(Pdu::name).collect(Collectors.toSet())
                : Set.of();
        for (PduPlace p : segment.pduPlaces()) {
            if (messages.contains(p.pdu().name())) {
                Set<String> users = new HashSet<>(p.pdu().signals().isEmpty() ? List.of(p.sender()) : List.of());
                p.pdu()
                        .signals()
                        .forEach(at -> addUsers(
                                at.signal(),
                                p.channel(),
                                !bus.signal(at.signal()).sender().equals(p.sender()),
                                users));
                put(
                        "place of PDU " + p.pdu().name() + " on " + p.channel(),
                        new Fact(
                                Aspect.PLACE,
                                ownerOf(p.pdu()),
                                "",
                                "on " + p.channel(),
                                Wording.of(p.position()) + (p.updateBit() >= 0 ? ", update bit " + p.updateBit() : ""),
                                users));
            }
        }
        boolean isBusBig = bus.cluster().byteOrder() == Coding.ByteOrder.BIG;
        for (SignalPlace p : segment.places()) {
            if (homes[p.signal()] == null) {
                Signal signal = bus.signal(p.signal());
                Set<String> users = new HashSet<>();
                addUsers(p.signal(), p.channel(), p.isImage(), users);
                String order = aspects.contains(Aspect.FRAME) && p.bigEndian() != isBusBig
                        ? ", against the bus's byte order"
                        : "";
                put(
                        "place of " + signal.name() + " on " + p.channel(),
                        new Fact(
                                Aspect.PLACE,
                                ownerOf(p.signal()),
                                signal.name(),
                                "on " + p.channel(),
                                Wording.of(p.position()) + order,
                                users));
            }
        }
    }

    /** Other frames around the same places leave a receiver's software working, unless the frame is all that it takes. */
    private void putFrame(Frame frame) {
        Fact.Owner owner = frame.sender().isEmpty() ? Fact.Owner.BUS : Fact.Owner.ecu(frame.sender());
        boolean hasPlaces = frame.hasSignals() && nodes.containsKey(frame.sender());
        List<String> users = Stream.concat(
                        Stream.of(frame.sender()), hasPlaces ? Stream.empty() : frame.readers().stream())
                .toList();
        String contents = hasPlaces
                ? ""
                : frame.pdus().stream()
                        .map(held -> ", " + held.pdu().name() + " at bit " + held.position())
                        .collect(Collectors.joining());
        for (FrameTiming at : frame.timings()) {
            String subject = "frame in " + frame.channel() + " " + Wording.of(at);
            put(
                    subject,
                    new Fact(
                            Aspect.FRAME,
                            owner,
                            "",
                            "frames",
                            frame.name() + " from " + frame.sender() + ", " + frame.bytes() + " bytes" + contents,
                            users));
            Stream.of(Frame.Flag.PREAMBLE, Frame.Flag.DYNAMIC_LENGTH)
                    .filter(frame::has)
                    .forEach(flag -> {
                        String setting = Names.fold(flag.name()).replace('_', ' ');
                        put(
                                setting + " of the " + subject,
                                new Fact(
                                        Aspect.PARAMETER,
                                        owner,
                                        "",
                                        setting + " of " + frame.name(),
                                        "",
                                        Stream.concat(Stream.of(frame.sender()), frame.readers().stream())
                                                .toList()));
                    });
            frame.readers()
                    .forEach(ecu -> put(
                            "reader " + ecu + " of the " + subject,
                            new Fact(Aspect.FRAME, owner, "", "frames", "", hasPlaces ? List.of() : List.of(ecu))));
        }
    }
}
