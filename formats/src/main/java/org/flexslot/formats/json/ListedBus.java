package org.flexslot.formats.json;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/**
 * Makes a database of the lists in a schedule.json, with one frame for each listed place. Nothing is merged or mended,
 * so that the faults of an edited file can still be found: a signal that is listed away from its PDU is there as well.
 */
final class ListedBus {
    /** One element of a list: a signal's or a PDU's. A length or a period is 0 where the file has none. */
    record Row(
            String name,
            String sender,
            Channel channel,
            FrameTiming at,
            int offset,
            int bits,
            VariantSet variants,
            VariantSet sentIn,
            int updateBit,
            Optional<Home> home,
            Location where) {}

    /** Where a signal is in its PDU. The selector is empty if it is always there. */
    record Home(String pdu, int position, boolean bigEndian, String selector, List<Long> pages) {}

    private record PduStart(String pdu, Channel channel, int slot, int cycle, int offset) {}

    final Map<String, String> ecuChannels = new LinkedHashMap<>();
    final Map<String, Integer> keySlots = new LinkedHashMap<>();
    final Map<String, Integer> latestTx = new HashMap<>();
    final Map<String, String> parameters = new LinkedHashMap<>();
    final Map<String, VariantSet> ecuVariants = new HashMap<>();
    final Map<String, List<String>> receivers = new HashMap<>();
    final List<String> variants = new ArrayList<>();
    final List<Row> placements = new ArrayList<>();
    final List<Row> pdus = new ArrayList<>();
    final List<Row> dynamicPlacements = new ArrayList<>();
    final List<Row> dynamicPdus = new ArrayList<>();

    /** Takes the cluster that the file's settings describe, and the name under which it lists images. */
    Database database(Cluster stated, String gateway) {
        Cluster cluster = withParameters(stated);
        List<String> named = variants.subList(0, namedVariants().size());
        List<Signal> signals = signals(cluster, gateway, namedVariants());
        Map<String, Integer> indices = new HashMap<>();
        signals.forEach(signal -> indices.put(signal.name(), indices.size()));
        Map<String, Pdu> messages = messages(indices);
        return new Database(
                cluster,
                named,
                nodes(gateway),
                signals,
                List.copyOf(messages.values()),
                frames(cluster, indices, messages));
    }

    private VariantSet namedVariants() {
        return VariantSet.firstN(
                variants.equals(List.of(VariantSet.SOLE_NAME)) ? 0 : Math.min(Limits.VARIANTS, variants.size()));
    }

    /** What is listed as static stays so, even if the file states a shorter segment. */
    private Cluster withParameters(Cluster c) {
        int highest = Stream.concat(
                        Stream.concat(placements.stream(), pdus.stream())
                                .map(row -> row.at().slot()),
                        keySlots.values().stream())
                .reduce(Integer.parseInt(parameters.getOrDefault(ProtocolParameters.STATIC_SLOTS, "0")), Math::max);
        // The number of slots depends on the profile alone, so any cycle and payload will do.
        int staticSlots = new BusTiming(Bus.of(5000, 16).withProfile(c.profile()), highest).staticSlots();
        Map<String, String> all = new LinkedHashMap<>(parameters);
        all.put(ProtocolParameters.STATIC_SLOTS, Integer.toString(staticSlots));
        return c.withParameters(all);
    }

    /** Every name that the file uses for a node, also one that it does not wire. */
    private List<Node> nodes(String gateway) {
        // The key slots keep their order, since a checkpoint's hash depends on it.
        Set<String> names = new LinkedHashSet<>(keySlots.keySet());
        names.addAll(ecuChannels.keySet());
        Stream.of(placements, pdus, dynamicPdus).flatMap(List::stream).forEach(row -> names.add(row.sender()));
        return names.stream()
                .map(name -> node(name, name.equals(gateway) && !ecuChannels.containsKey(name)))
                .toList();
    }

    private Node node(String name, boolean isGateway) {
        Optional<Wiring> wiring = isGateway
                ? Optional.of(Wiring.AB)
                : Stream.of(Wiring.values())
                        .filter(known -> known.name().equals(ecuChannels.get(name)))
                        .findAny();
        Role ofEcu = wiring.equals(Optional.of(Wiring.AB)) ? Role.COMMON : Role.FREE;
        return new Node(
                name,
                isGateway ? Role.GATEWAY : ofEcu,
                wiring.isPresent(),
                ecuVariants.getOrDefault(name, VariantSet.NONE).intersection(namedVariants()),
                wiring,
                Optional.ofNullable(keySlots.get(name)).map(slot -> new Node.KeySlotUse(slot, true)),
                latestTx.containsKey(name)
                        ? Map.of(ProtocolParameters.LATEST_TX, String.valueOf(latestTx.get(name)))
                        : Map.of(),
                "");
    }

    private List<Signal> signals(Cluster cluster, String gateway, VariantSet allVariants) {
        Map<String, String> pduSenders = senders(Stream.concat(pdus.stream(), dynamicPdus.stream()), gateway);
        Map<String, String> ownSenders = senders(signalRows(), gateway);
        Set<String> cyclic = new HashSet<>();
        placements.forEach(row -> cyclic.add(row.name()));
        Map<String, Signal> signals = new LinkedHashMap<>();
        signalRows()
                .forEachOrdered(row -> signals.computeIfAbsent(row.name(), name -> {
                    long period = (long) row.at().repetition() * cluster.cycleMicros();
                    return new Signal(
                            name,
                            row.home()
                                    .map(home -> pduSenders.get(home.pdu()))
                                    .orElse(ownSenders.getOrDefault(name, "")),
                            receivers.getOrDefault(name, List.of()),
                            row.bits(),
                            cyclic.contains(name) ? Timing.every(period > 0 ? period : Timing.UNKNOWN) : Timing.NONE,
                            false,
                            row.variants().intersection(allVariants),
                            Coding.RAW,
                            "",
                            row.where());
                }));
        return List.copyOf(signals.values());
    }

    private Stream<Row> signalRows() {
        return Stream.concat(placements.stream(), dynamicPlacements.stream());
    }

    /** By name, who sends the original. */
    private static Map<String, String> senders(Stream<Row> rows, String gateway) {
        Map<String, String> senders = new HashMap<>();
        rows.filter(row -> !row.sender().equals(gateway))
                .forEachOrdered(row -> senders.putIfAbsent(row.name(), row.sender()));
        return senders;
    }

    private Map<String, Pdu> messages(Map<String, Integer> indices) {
        Map<String, Set<SignalInstance>> members = new HashMap<>();
        signalRows()
                .forEachOrdered(row -> row.home()
                        .ifPresent(home -> members.computeIfAbsent(home.pdu(), name -> new LinkedHashSet<>())
                                .add(new SignalInstance(
                                        requireNonNull(indices.get(row.name())),
                                        home.position(),
                                        home.bigEndian(),
                                        SignalInstance.NONE,
                                        Optional.ofNullable(indices.get(home.selector()))
                                                .map(selector ->
                                                        new SignalInstance.Selection(selector, home.pages()))))));
        Map<String, Pdu> messages = new LinkedHashMap<>();
        Stream.concat(pdus.stream(), dynamicPdus.stream())
                .forEachOrdered(row -> messages.computeIfAbsent(
                        row.name(),
                        name -> Pdu.of(name, row.bits() / 8, List.copyOf(members.getOrDefault(name, Set.of())))));
        return messages;
    }

    private List<Frame> frames(Cluster cluster, Map<String, Integer> indices, Map<String, Pdu> messages) {
        boolean busBig = cluster.byteOrder() == Coding.ByteOrder.BIG;
        List<Frame> frames = new ArrayList<>();
        VariantSet all = namedVariants();
        Map<List<Object>, VariantSet> sentIn = new HashMap<>();
        signalRows()
                .forEach(row -> row.home()
                        .ifPresent(home -> sentIn.merge(
                                List.of(home.pdu(), row.channel()),
                                row.sentIn().intersection(all),
                                VariantSet::union)));
        Stream.concat(pdus.stream(), dynamicPdus.stream())
                .forEachOrdered(row -> frames.add(frame(
                        row,
                        sentIn.getOrDefault(List.of(row.name(), row.channel()), VariantSet.NONE),
                        new Frame.PduInstance(
                                requireNonNull(messages.get(row.name())),
                                row.offset(),
                                BitPositions.alongIfAny(busBig, row.updateBit())))));
        Set<PduStart> starts = new HashSet<>();
        pdus.forEach(row -> starts.add(start(row.name(), row, 0)));
        for (Row row : placements) {
            boolean isInItsPdu = row.home()
                    .map(home -> start(
                            home.pdu(),
                            row,
                            BitPositions.toOffset(busBig, home.bigEndian(), home.position(), row.bits())))
                    .filter(starts::contains)
                    .isPresent();
            if (!isInItsPdu) {
                SignalInstance alone = SignalInstance.at(
                        requireNonNull(indices.get(row.name())), BitPositions.along(busBig, row.offset()), busBig);
                frames.add(frame(
                        row,
                        row.sentIn().intersection(all),
                        new Frame.PduInstance(Pdu.of("", 0, List.of(alone)), 0, SignalInstance.NONE)));
            }
        }
        return frames;
    }

    private static PduStart start(String pdu, Row row, int offsetInPdu) {
        return new PduStart(pdu, row.channel(), row.at().slot(), row.at().baseCycle(), row.offset() - offsetInPdu);
    }

    private static Frame frame(Row row, VariantSet sentIn, Frame.PduInstance held) {
        return new Frame(
                "",
                0,
                Pdu.APPLICATION,
                row.channel(),
                List.of(row.at()),
                row.sender(),
                List.of(),
                List.of(held),
                sentIn);
    }
}
