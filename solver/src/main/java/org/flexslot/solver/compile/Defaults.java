package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** Fills in what a database leaves open about the bus and its nodes, and says what it took. */
public final class Defaults {
    private static final int CYCLE_MICROS = 5000;
    private static final int PAYLOAD_BITS = 128;
    private static final String GATEWAY = "GW";

    private final Database database;
    private final Findings findings;
    private final boolean isPayloadOpen;
    private final Errors errors = new Errors();
    private final List<Signal> signals;

    /** The ECUs on the bus, in the database's order. */
    private final Map<String, Node> ecus = new LinkedHashMap<>();

    private Defaults(Database database, Findings findings, boolean isPayloadOpen) {
        this.isPayloadOpen = isPayloadOpen;
        this.database = database;
        this.findings = findings;
        signals = database.signals().stream()
                .filter(signal -> signal.isScheduledUnder(database.cluster().profile()))
                .toList();
    }

    /** Afterwards the cluster is stated in full, and exactly the nodes on the bus are listed, each with its variants. */
    static Database complete(Database database, Findings findings, boolean isPayloadOpen) {
        return new Defaults(database, findings, isPayloadOpen).complete();
    }

    private Database complete() {
        Bus bus = bus();
        listEcus();
        if (!bus.singleChannel()) {
            chooseCommon(bus);
        }
        errors.throwIfAny();
        checkProfile(bus);
        boolean isHoused = !bus.singleChannel()
                && bus.profile().hasPdus()
                && ecus.containsKey(database.cluster().gateway());
        String gateway = gatewayName();
        Map<String, Node> nodes = new LinkedHashMap<>();
        database.nodes().forEach(node -> nodes.put(node.name(), ecus.getOrDefault(node.name(), node)));
        if (!bus.singleChannel()) {
            nodes.put(gateway, nodes.getOrDefault(gateway, Node.named(gateway)).withRole(Role.GATEWAY));
        }
        Cluster stated = database.cluster();
        return database.withCluster(Cluster.of(
                        stated.name(),
                        isHoused ? bus.withProfile(bus.profile().withGatewayHost(stated.gateway())) : bus,
                        gateway,
                        stated.parameters()))
                .withNodes(List.copyOf(nodes.values()));
    }

    private Bus bus() {
        Cluster cluster = database.cluster();
        List<String> taken = new ArrayList<>();
        if (cluster.cycleMicros() == 0) {
            taken.add("a 5 ms cycle (--cycle)");
        }
        if (cluster.payloadBits() == 0) {
            taken.add("16 bytes of payload (--payload)");
        }
        if (!taken.isEmpty()) {
            findings.notice("the input does not state the bus, so it is taken to have " + String.join(" and ", taken));
        }
        if (cluster.cycleMicros() > BusTiming.LONGEST_CYCLE_MICROS) {
            findings.notice("FlexRay controllers support cycles of at most 16 ms, and this one is "
                    + Timing.millis(cluster.cycleMicros()) + " ms");
        }
        return new Bus(
                cluster.cycleMicros() == 0 ? CYCLE_MICROS : cluster.cycleMicros(),
                cluster.payloadBits() <= 0 ? PAYLOAD_BITS : cluster.payloadBits(),
                cluster.bitRate() == 0 ? Bus.DEFAULT_BIT_RATE : cluster.bitRate(),
                cluster.protocol().orElse(Protocol.V2_1),
                cluster.singleChannel().orElse(false),
                cluster.byteOrder() == Coding.ByteOrder.ANY
                        ? isMostlyBigEndian()
                        : cluster.byteOrder() == Coding.ByteOrder.BIG,
                cluster.profile());
    }

    private void checkProfile(Bus bus) {
        Profile profile = bus.profile();
        int room = new BusTiming(bus, 0).cycleCapacity();
        if (profile.hasPdus() && bus.payloadBits() % 16 != 0) {
            errors.add(
                    "--payload",
                    bus.payloadBits() + " bits are no whole number of 2-byte words, as PDUs need",
                    "Give --payload " + 2 * bus.payloadWords() + "B");
        }
        if (!isPayloadOpen && !PayloadRules.hasRoom(bus)) {
            errors.add(
                    profile.segment().slots() > room ? "--static-slots" : "--reserve",
                    "the cycle holds only " + room + " slots of this length",
                    "Stay within that, or give a shorter --payload");
        } else if (profile.segment().slots() > 0
                && profile.segment().lastReserved() > profile.segment().slots()) {
            errors.add(
                    "--reserve",
                    "slot " + profile.segment().lastReserved() + " is past the static segment of "
                            + profile.segment().slots(),
                    "Reserve a lower one, or raise --static-slots");
        }
        String gateway = database.cluster().gateway().isEmpty()
                ? GATEWAY
                : database.cluster().gateway();
        profile.buffers().listed().stream()
                .map(BufferLimits.OfNode::node)
                .filter(node -> !node.equalsIgnoreCase(gateway)
                        && ecus.keySet().stream().noneMatch(node::equalsIgnoreCase))
                .forEach(node -> errors.add(
                        "--buffers",
                        Errors.quote(node) + " is no node of the bus",
                        "The ECUs are: " + Errors.some(ecus.keySet())));
        errors.throwIfAny();
    }

    /** Long signals count more, since they lose most to padding against the bus's order. */
    private boolean isMostlyBigEndian() {
        long balance = 0;
        for (Signal signal : signals) {
            balance += switch (signal.coding().byteOrder()) {
                case BIG -> signal.bits() - 1;
                case LITTLE -> 1 - signal.bits();
                case ANY -> 0;
            };
        }
        return balance > 0;
    }

    /** An ECU is fitted where it is said to be and where it sends; if that is nowhere, everywhere. */
    private void listEcus() {
        VariantSet all = database.variantsOf(VariantSet.NONE);
        Map<String, VariantSet> sendsIn = new HashMap<>();
        Set<String> receivers = new HashSet<>();
        for (Signal signal : signals) {
            sendsIn.merge(signal.sender(), signal.variants().isEmpty() ? all : signal.variants(), VariantSet::union);
            receivers.addAll(signal.receivers());
        }
        for (Node node : database.nodes()) {
            String name = node.name();
            if (node.role() != Role.GATEWAY
                    && (node.listed() || sendsIn.containsKey(name) || receivers.contains(name))) {
                VariantSet fitted = node.variants().union(sendsIn.getOrDefault(name, VariantSet.NONE));
                ecus.put(name, node.fittedIn(fitted.isEmpty() ? all : fitted));
                if (ecus.size() > Limits.ECUS) {
                    throw errors.fatal(
                            signals.stream()
                                    .filter(signal -> signal.sender().equals(name)
                                            || signal.receivers().contains(name))
                                    .findFirst()
                                    .<Object>map(Signal::where)
                                    .orElse("the list of ECUs"),
                            Errors.quote(name) + " is one ECU more than the limit of " + Limits.ECUS,
                            "Check the sender and receiver columns, or schedule fewer ECUs");
                }
            }
        }
    }

    private void chooseCommon(Bus bus) {
        boolean stated = common().findAny().isPresent();
        Node host = ecus.get(database.cluster().gateway());
        if (host != null) {
            if (host.role() != Role.FREE && host.role() != Role.COMMON) {
                errors.add("--gateway", "the gateway's ECU is pinned to one channel", "Drop the pin");
            }
            ecus.put(host.name(), host.withRole(Role.COMMON));
        }
        if (!stated) {
            takeDefaultCommon(bus);
        }
        long count = common().count();
        if (count < 2 && ecus.size() < 2) {
            errors.add(
                    signals.stream()
                            .findFirst()
                            .map(signal -> signal.where().file())
                            .orElse("--common"),
                    Errors.some(ecus.keySet()) + " is the only ECU, and a FlexRay bus needs two to start",
                    "Name the receivers of its signals, or add the other ECUs' files");
        } else if (count < 2) {
            errors.add(
                    "--common",
                    "FlexRay needs two ECUs on both channels to synchronise, and there "
                            + (count == 0 ? "is none" : "is only one") + (stated ? "" : " that is not pinned"),
                    "Name two with --common ECU,ECU, or use --single-channel");
        }
    }

    /** Those that must be, and then the busiest of the most variants, until every variant can start. */
    private void takeDefaultCommon(Bus bus) {
        Map<String, Long> volume = new HashMap<>();
        for (Signal signal : signals) {
            long perCycles =
                    signal.isEvent() ? 0 : Limits.CYCLES / Windows.longestPeriod(signal.timing(), bus.cycleMicros());
            int variants = signal.variants().isEmpty()
                    ? database.variantCount()
                    : signal.variants().size();
            volume.merge(signal.sender(), signal.bits() * perCycles * variants, Long::sum);
            if (signal.faultTolerant()) {
                ecus.computeIfPresent(
                        signal.sender(), (name, ecu) -> ecu.role() == Role.FREE ? ecu.withRole(Role.COMMON) : ecu);
            }
        }
        List<Node> candidates = ecus.values().stream()
                .filter(ecu -> ecu.role() == Role.FREE)
                .sorted(Comparator.<Node>comparingInt(ecu -> -ecu.variants().size())
                        .thenComparingLong(ecu -> -volume.getOrDefault(ecu.name(), 0L)))
                .toList();
        for (Node ecu : candidates) {
            if (common().count() < 2 || Arrays.stream(ecu.variants().toArray()).anyMatch(this::lacksStarters)) {
                ecus.put(ecu.name(), ecu.withRole(Role.COMMON));
            }
        }
        findings.notice(common().map(Node::name).collect(Collectors.joining(" and "))
                + " are taken to be on both channels (--common): the gateway's ECU, senders of fault-tolerant"
                + " signals, and then the busiest until every variant can start");
    }

    /** A gateway that is a node of its own is one of the cold-start nodes. */
    private boolean lacksStarters(int variant) {
        Profile profile = database.cluster().profile();
        boolean isHoused =
                profile.hasPdus() && ecus.containsKey(database.cluster().gateway());
        return common().filter(ecu -> ecu.variants().contains(variant)).count()
                < Math.max(2, profile.coldStartNodes() - (isHoused ? 0 : 1));
    }

    private Stream<Node> common() {
        return ecus.values().stream().filter(ecu -> ecu.role() == Role.COMMON);
    }

    /** The gateway sends only images, so it is a node of its own even where an ECU houses it. */
    private String gatewayName() {
        String named = database.cluster().gateway();
        boolean isHoused = ecus.containsKey(named);
        String wanted = isHoused ? named + "_Gateway" : named.isEmpty() ? GATEWAY : named;
        String name = Stream.iterate(wanted, taken -> taken + "_")
                .filter(free -> !ecus.containsKey(free))
                .findFirst()
                .orElseThrow();
        if (isHoused) {
            findings.notice(named
                    + " has signals of its own, so it is taken to be on both channels, and what it forwards is listed under the name "
                    + name);
        } else if (!name.equals(wanted)) {
            findings.notice("an ECU is named GW, so the gateway is named " + name
                    + ". If that ECU is the gateway, give --gateway GW");
        }
        return name;
    }
}
