package org.flexslot.formats.fibex;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.Channel;
import org.flexslot.model.Coding;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/** Reads a FIBEX database as a network, and as the schedule that it holds. */
public final class FibexReader {
    private final Path file;
    private final Source source;
    private final Database database;
    private final FibexCluster cluster;
    private final Transmissions transmissions;
    private final String gatewayId;
    private final boolean bigEndian;
    private final List<StoredSchedule.Entry> entries = new ArrayList<>();
    private final List<String> irregular = new ArrayList<>();

    private FibexReader(TextFile text, Source source) {
        this.file = text.path();
        this.source = source;
        database = FibexParser.parse(text, source.problems());
        cluster = FibexCluster.of(database, file, source);
        transmissions = new Transmissions(database, cluster.channels(), cluster.staticSlots(), file, source);
        gatewayId = database.gateways.stream()
                .filter(this::onlyForwards)
                .findFirst()
                .orElse("none");
        bigEndian = database.isOwn ? database.isBigEndian : isMostlyBigEndian();
    }

    public static void read(TextFile file, Source source) {
        new FibexReader(file, source).read();
    }

    private void read() {
        if (database.sendersByTriggering.isEmpty()) {
            throw source.problems()
                    .fatal(
                            file,
                            "the senders are missing: "
                                    + (database.ecus.isEmpty()
                                            ? "the database defines no ECUs"
                                            : "no ECU has an output port"),
                            "Assign its frames to transmitting ECUs and export it again, or list the signals with their senders in a signal table");
        }
        VariantSet variant =
                database.variant.isEmpty() ? VariantSet.NONE : VariantSet.of(source.variant(database.variant, file));
        Map<String, Long> uses = database.signals.values().stream()
                .collect(Collectors.groupingBy(Database.Described::name, Collectors.counting()));
        database.signals.forEach((id, signal) -> {
            Transmissions.Usage usage = transmissions.of(id);
            if (usage == null || usage.cycles.isEmpty()) {
                source.skip(
                        signal.name(),
                        usage != null && usage.isDynamic
                                ? "in the dynamic segment"
                                : "in no frame of the FlexRay cluster");
            } else {
                addSignal(
                        uses.getOrDefault(signal.name(), 0L) > 1
                                ? Names.clean(id) + "." + signal.name()
                                : signal.name(),
                        signal,
                        usage,
                        variant);
            }
        });
        if (!irregular.isEmpty()) {
            source.notice(file + ": " + irregular.size()
                    + " signal(s) are sent at several places of a channel or in uneven cycles,"
                    + " and get one period that is at least as fast: " + Problems.some(irregular));
        }
        addEcus(variant);
    }

    private void addEcus(VariantSet variant) {
        Map<String, String> ecuChannels = new LinkedHashMap<>();
        Map<String, Integer> keySlots = new LinkedHashMap<>();
        database.ecus.forEach((id, ecu) -> {
            String channels = wiring(id);
            if (!id.equals(gatewayId) && !channels.isEmpty()) {
                ecuChannels.put(ecu.name(), channels);
                source.declareEcu(ecu.name());
                source.declarePresence(ecu.name(), variant);
                // Sync nodes on one channel are legal FlexRay, but no concern of rule R9.
                ecu.keySlot().stream()
                        .filter(slot -> channels.equals("AB"))
                        .forEach(slot -> keySlots.put(ecu.name(), slot));
            }
        });
        Settings settings = new Settings();
        String gateway = database.ecus.containsKey(gatewayId) ? ecuName(gatewayId) : "";
        for (Settings target : List.of(settings, source.stated())) {
            cluster.state(target, file);
            target.set(Settings.Key.BYTE_ORDER, bigEndian ? "big" : "little", file);
            List<String> common = ecuChannels.keySet().stream()
                    .filter(ecu -> "AB".equals(ecuChannels.get(ecu)))
                    .toList();
            if (!common.isEmpty() || cluster.channels().size() == 1) {
                target.set(Settings.Key.COMMON, Names.join(common), file);
            }
            if (!gateway.isEmpty()) {
                target.set(Settings.Key.GATEWAY, gateway, file);
            }
        }
        source.addSchedule(
                new StoredSchedule(gateway, ecuChannels, keySlots, entries, List.of(), settings, Optional.empty()));
    }

    /** One signal for each ECU that sends it as its own. */
    private void addSignal(String name, Database.Described signal, Transmissions.Usage usage, VariantSet variant) {
        Location where = Location.line(file, signal.line());
        Database.Coded coded = database.codings.get(signal.coding());
        if (coded == null || coded.bits() == 0) {
            source.problems()
                    .add(
                            where,
                            "the signal " + Problems.quote(name) + " has no coding with a BIT-LENGTH",
                            "Give it one");
            return;
        }
        List<String> senders = usage.cycles.keySet().stream()
                .map(Transmissions.Place::sender)
                .filter(ecu -> !ecu.equals(gatewayId))
                .distinct()
                .toList();
        for (String sender : senders) {
            String fullName = senders.size() > 1 ? ecuName(sender) + "." + name : name;
            List<StoredSchedule.Entry> own = Channel.BOTH.stream()
                    .flatMap(channel -> entry(fullName, sender, channel, usage, coded.bits()).stream())
                    .toList();
            if (!sender.isEmpty()) {
                entries.addAll(own);
                Channel.BOTH.forEach(channel ->
                        entry(fullName, gatewayId, channel, usage, coded.bits()).ifPresent(entries::add));
            }
            Map<String, String> extension = signal.extension();
            int period =
                    own.stream().mapToInt(StoredSchedule.Entry::period).min().orElseThrow();
            boolean twins = own.size() == 2
                    && own.get(0).slot() == own.get(1).slot()
                    && own.get(0).cycle() == own.get(1).cycle()
                    && own.get(0).offset() == own.get(1).offset();
            Collection<String> receivers = database.isOwn
                    ? List.of(extension.getOrDefault("RECEIVERS", "").split(" ", -1))
                    : usage.receivers;
            boolean big = usage.cycles.keySet().iterator().next().bigEndian();
            Coding coding = extension.containsKey("RAW")
                    ? Coding.RAW
                    : new Coding(
                            coded.factor(),
                            coded.offset(),
                            database.units.getOrDefault(coded.unit(), ""),
                            coded.type(),
                            big ? Coding.ByteOrder.BIG : Coding.ByteOrder.LITTLE);
            source.add(new RawSignal(
                    fullName,
                    "",
                    ecuName(sender),
                    receivers.stream()
                            .filter(ecu -> !ecu.equals(gatewayId) && database.ecus.containsKey(ecu))
                            .map(this::ecuName)
                            .toList(),
                    coded.bits(),
                    new RawSignal.Timing(
                            period * cluster.cycleMicros(),
                            micros(extension, "RELEASE", 0, where),
                            micros(extension, "DEADLINE", RawSignal.Timing.NO_DEADLINE, where)),
                    database.isOwn ? extension.containsKey("FAULT-TOLERANT") : twins,
                    variant,
                    coding,
                    where));
        }
    }

    /** The place where a sender has the signal most often, with the period of all its places on the channel together. */
    private Optional<StoredSchedule.Entry> entry(
            String name, String sender, Channel channel, Transmissions.Usage usage, int bits) {
        List<Map.Entry<Transmissions.Place, Long>> places = usage.cycles.entrySet().stream()
                .filter(place ->
                        place.getKey().sender().equals(sender) && place.getKey().channel() == channel)
                .toList();
        return places.stream()
                .max(Comparator.comparingInt(place -> Long.bitCount(place.getValue())))
                .map(main -> {
                    long cycles = places.stream().mapToLong(Map.Entry::getValue).reduce(0, (a, b) -> a | b);
                    int period = Integer.highestOneBit(Limits.CYCLES / Long.bitCount(cycles));
                    int base = Long.numberOfTrailingZeros(main.getValue()) % period;
                    if (places.size() > 1 || cycles != Cycles.of(period, base)) {
                        irregular.add(name);
                    }
                    Transmissions.Place place = main.getKey();
                    return new StoredSchedule.Entry(
                            name,
                            ecuName(sender),
                            channel,
                            place.slot(),
                            base,
                            BitPositions.toOffset(bigEndian, place.bigEndian(), place.position(), bits),
                            bits,
                            period,
                            VariantSet.NONE);
                });
    }

    private long micros(Map<String, String> extension, String name, long absent, Location where) {
        String text = extension.get(name);
        try {
            return text == null ? absent : Quantities.micros(text, "us", Quantities.Dot.DECIMAL);
        } catch (IllegalArgumentException e) {
            source.problems()
                    .add(
                            where,
                            "the " + name + " " + Problems.quote(String.valueOf(text)) + " " + e.getMessage(),
                            "Give microseconds");
            return absent;
        }
    }

    /** A gateway to other buses sends signals of its own on this one, and is then an ECU like any other. */
    private boolean onlyForwards(String ecu) {
        return wiring(ecu).equals("AB")
                && usages().allMatch(usage -> usage.cycles.isEmpty()
                        || usage.cycles.keySet().stream()
                                .anyMatch(place -> !place.sender().equals(ecu)));
    }

    private boolean isMostlyBigEndian() {
        return usages().flatMap(usage -> usage.cycles.keySet().stream().limit(1))
                        .mapToInt(place -> place.bigEndian() ? 1 : -1)
                        .sum()
                > 0;
    }

    private Stream<Transmissions.Usage> usages() {
        return database.signals.keySet().stream().map(transmissions::of).filter(Objects::nonNull);
    }

    private String wiring(String ecu) {
        Database.Node node = database.ecus.get(ecu);
        return node == null
                ? ""
                : node.channels().stream()
                        .map(cluster.channels()::get)
                        .filter(Objects::nonNull)
                        .map(Channel::name)
                        .distinct()
                        .sorted()
                        .collect(Collectors.joining());
    }

    private String ecuName(String id) {
        Database.Node node = database.ecus.get(id);
        return node == null ? "" : node.name();
    }
}
