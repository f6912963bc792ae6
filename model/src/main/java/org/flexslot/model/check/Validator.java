package org.flexslot.model.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.dynamic.DynamicLoad;
import org.flexslot.model.dynamic.Minislots;

/**
 * Judges the frames of a bus against a database, by rules R1 to R9 and P1 to P10, and in the database's own times. So it also catches
 * a fault of the compiler. Signals, nodes and variants are matched by name.
 */
public final class Validator {
    private final Match match;
    private final Set<Fault> faults = new LinkedHashSet<>();

    Validator(Match match) {
        this.match = match;
    }

    /**
     * Every broken rule but the limits on the highest slot id.
     *
     * @param wanted with its cluster stated in full, and the nodes on the bus listed
     */
    public static List<Fault> checkAnyLength(Database wanted, Database bus) {
        Match match = new Match(wanted, bus);
        return new Validator(match).check(() -> Latencies.of(match));
    }

    /** Every broken rule. */
    public static List<Fault> check(Database wanted, Database bus) {
        List<Fault> faults = checkAnyLength(wanted, bus);
        if (bus.slots() > Limits.SLOTS) {
            faults.add(Fault.ofBus(Rule.R7, "slot " + bus.slots() + " is in use, but slot ids end at " + Limits.SLOTS));
        }
        int fixed = wanted.cluster().profile().segment().slots();
        if (fixed > 0 && bus.slots() > fixed) {
            faults.add(Fault.ofBus(Rule.P7, "slot " + bus.slots() + " is in use, but the static segment has " + fixed));
        }
        return faults;
    }

    /** The bus's dynamic frames as these rules take them. Empty if it does not state its minislots. */
    public static Optional<DynamicLoad> dynamicLoad(Database wanted, Database bus) {
        Match match = new Match(wanted, bus);
        return Minislots.of(bus.cluster())
                .map(minislots ->
                        match.traffic(match.variants().get(0), minislots).load());
    }

    /** The signals that do not reach their receivers in full and in time. A profile counts only towards their deadlines. */
    public static Set<String> undelivered(Database wanted, Database bus) {
        Cluster cluster = wanted.cluster();
        Match match = new Match(
                wanted.withCluster(
                        Cluster.of("", cluster.bus().withProfile(Profile.SIGNALS), cluster.gateway(), Map.of())),
                bus);
        Deliveries deliveries = new Deliveries(match, new HashSet<>());
        match.variants().forEach(variant -> deliveries.check(variant, match.framesIn(variant)));
        Set<String> names = new HashSet<>(deliveries.failed());
        Match timed = new Match(wanted, bus);
        DeadlineRules.check(timed, () -> Latencies.of(timed)).forEach(fault -> names.add(fault.subject()));
        IntStream.range(0, bus.signals().size())
                .filter(s -> match.wantedSignal(s) >= 0
                        && wanted.signal(match.wantedSignal(s)).bits()
                                > bus.signal(s).bits())
                .forEach(s -> names.add(bus.signal(s).name()));
        return names;
    }

    List<Fault> check(Supplier<List<Latency>> latencies) {
        checkWiring();
        checkKeySlots();
        checkSignals();
        Deliveries deliveries = new Deliveries(match, faults);
        List<Match.Variant> variants = match.variants();
        if (variants.isEmpty()) {
            faults.add(Fault.ofBus(Rule.R2, "the schedule has none of the input's variants"));
        }
        // Slots and deliveries take about as long as each other.
        CompletableFuture<Set<Fault>> inSlots = CompletableFuture.supplyAsync(() -> {
            Set<Fault> found = new LinkedHashSet<>();
            variants.forEach(variant -> new SlotUse(match, variant, found).check(match.framesIn(variant)));
            return found;
        });
        variants.forEach(variant -> deliveries.check(variant, match.framesIn(variant)));
        faults.addAll(inSlots.join());
        if (match.settings.profile().hasPdus()) {
            new PduRules(match, faults).check();
        }
        if (match.settings.profile().schedulesEvents()) {
            new EventRules(match, faults).check();
        }
        // What misses its window, or is not sent as it should be, has been named already.
        DeadlineRules.check(match, latencies).stream()
                .filter(fault -> !deliveries.failed().contains(fault.subject()))
                .forEach(faults::add);
        new Resources(match, faults).check();
        return new ArrayList<>(faults);
    }

    private void checkWiring() {
        for (Node node : match.wanted.nodes()) {
            if (!node.listed()
                    || node.role() == Role.GATEWAY
                    || match.variants().stream().noneMatch(v -> Database.includes(node.variants(), v.wanted()))) {
                continue;
            }
            Role role = match.settings.singleChannel() ? Role.PINNED_A : node.role();
            Optional<Wiring> wiring = match.wiring(node.name());
            if (wiring.isEmpty()) {
                faults.add(Fault.of(Rule.R1, node.name(), "is not wired to A, B or AB"));
            } else if (!role.allows(wiring.get()) && !(match.settings.singleChannel() && match.usesOneChannel())) {
                String expected = switch (role) {
                    case COMMON, GATEWAY -> "it is a common ECU, on both channels";
                    case FREE -> "it has one port";
                    case PINNED_A, PINNED_B -> "it must be on " + role.channels();
                };
                faults.add(Fault.of(Rule.R1, node.name(), "is wired to " + wiring.get() + ", but " + expected));
            }
        }
    }

    private void checkKeySlots() {
        Set<Integer> slots = new HashSet<>();
        int onBothChannels = 0;
        for (Node node : match.bus.nodes()) {
            if (node.keySlot().isPresent()) {
                int slot = node.keySlot().get().slot();
                if (slot < 1 || !slots.add(slot)) {
                    faults.add(new Fault(
                            Rule.R9,
                            node.name(),
                            "key slot " + slot + " of " + node.name() + " is not a slot id of its own"));
                }
                onBothChannels += node.wiring().equals(Optional.of(Wiring.AB)) ? 1 : 0;
            }
        }
        if (!match.settings.singleChannel() && onBothChannels < 2) {
            faults.add(Fault.ofBus(
                    Rule.R9, "two common ECUs need a key slot for their sync frames; found " + onBothChannels));
        }
    }

    private void checkSignals() {
        for (int s = 0; s < match.bus.signals().size(); s++) {
            Signal there = match.bus.signal(s);
            int index = match.wantedSignal(s);
            if (index < 0
                    && there.timing().isCyclic()
                    && !match.bus.cluster().profile().isExistingBus()) {
                faults.add(Fault.of(Rule.R2, there.name(), "is scheduled, but is no signal of the input"));
            } else if (index >= 0 && match.wanted.signal(index).bits() > there.bits()) {
                faults.add(Fault.of(
                        Rule.R7,
                        there.name(),
                        "has " + there.bits() + " bits in its frames, and needs "
                                + match.wanted.signal(index).bits()));
            }
        }
    }
}
