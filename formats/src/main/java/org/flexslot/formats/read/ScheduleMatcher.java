package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Errors;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Baseline;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;

/** Matches a stored schedule to a network by name. */
public final class ScheduleMatcher {
    /** Stands for a sender that the network no longer has. */
    private static final int UNKNOWN_SENDER = -2;

    private final Network network;
    private final StoredSchedule stored;
    private final Map<String, Integer> ecus = new HashMap<>();
    private final Map<String, Integer> signals = new HashMap<>();

    public ScheduleMatcher(Network network, StoredSchedule stored) {
        this.network = network;
        this.stored = stored.inTermsOf(network.bus().profile());
        network.ecus().forEach(ecu -> ecus.put(ecu.name(), ecus.size()));
        network.transmissions().forEach(signal -> signals.put(signal.name(), signals.size()));
    }

    /** A stored schedule in the network's terms, and the faults that these cannot express. */
    public record Matched(Schedule schedule, List<Fault> faults) {}

    public Matched match() {
        List<Fault> faults = new ArrayList<>();
        Map<Integer, Wiring> known = wirings();
        List<Wiring> wirings = new ArrayList<>();
        for (Ecu ecu : network.ecus()) {
            Wiring wiring = known.get(wirings.size());
            if (wiring == null) {
                faults.add(Fault.of(Rule.R1, ecu.name(), "is not wired to A, B or AB"));
            }
            wirings.add(wiring != null ? wiring : ecu.isCommon() ? Wiring.AB : Wiring.A);
        }
        for (String name : stored.keySlots().keySet()) {
            int sender = sender(name);
            if (sender == UNKNOWN_SENDER) {
                faults.add(Fault.of(Rule.R9, name, "has a key slot, but is no ECU of the input"));
            } else if (!network.bus().singleChannel()
                    && sender != network.gateway()
                    && !network.ecu(sender).role().allows(Wiring.AB)) {
                faults.add(Fault.of(Rule.R9, name, "has a key slot, but is not a common ECU"));
            }
        }
        PlacementTable placements = new PlacementTable(network);
        stored.entries().forEach(entry -> place(entry, placements, faults));
        stored.claims().ifPresent(claims -> checkClaims(claims, faults));
        return new Matched(new Schedule(new Assignment(wirings), keySlots(), placements.toList()), faults);
    }

    private void place(StoredSchedule.Entry entry, PlacementTable placements, List<Fault> faults) {
        Integer signal = signals.get(entry.signal());
        if (signal == null) {
            faults.add(Fault.of(Rule.R2, entry.signal(), "is scheduled, but is no signal of the input"));
            return;
        } else if (sender(entry.sender()) == UNKNOWN_SENDER) {
            faults.add(Fault.of(
                    Rule.R2, entry.signal(), "is sent by " + entry.sender() + ", which is no ECU of the input"));
            return;
        }
        int period = network.transmission(signal).period();
        if (placements.get(signal, entry.channel()) != null) {
            faults.add(Fault.of(Rule.R2, entry.signal(), "is sent twice on channel " + entry.channel()));
        }
        if (entry.period() > period) {
            faults.add(Fault.of(
                    Rule.R2,
                    entry.signal(),
                    "is sent every " + entry.period() + " cycles, but its period and window need it every " + period));
        } else if (entry.cycle() < 0 || entry.cycle() >= period) {
            faults.add(Fault.of(
                    Rule.R6, entry.signal(), "starts in cycle " + entry.cycle() + ", outside its period of " + period));
        }
        placements.put(placement(signal, entry).movedTo(Math.floorMod(entry.cycle(), period), entry.offset()));
    }

    private void checkClaims(StoredSchedule.Claims claims, List<Fault> faults) {
        int slots = stored.slots();
        if (claims.slots() != slots) {
            faults.add(Fault.of(
                    Rule.CLAIM, "'slots'", "says " + claims.slots() + ", but the highest slot in use is " + slots));
        }
        if (claims.lowerBound() > slots) {
            faults.add(Fault.of(
                    Rule.CLAIM,
                    "'lowerBound'",
                    "says " + claims.lowerBound() + ", more than this very schedule takes"));
        }
        if (claims.status().equals("optimal") != (claims.lowerBound() == slots)) {
            faults.add(Fault.of(Rule.CLAIM, "'status'", "must be 'optimal' exactly when slots equals lowerBound"));
        }
    }

    /** The part of the schedule that concerns today's signals and ECUs. */
    public Baseline baseline() {
        Map<String, Integer> requalified = requalified();
        int[] variantNow = stored.variants().stream()
                .limit(Limits.VARIANTS)
                .mapToInt(network.variants()::indexOf)
                .toArray();
        List<Placement> placements = new ArrayList<>();
        Set<Integer> changed = new HashSet<>();
        for (StoredSchedule.Entry entry : stored.entries()) {
            Integer index = signals.getOrDefault(entry.signal(), requalified.get(entry.signal()));
            if (index != null) {
                placements.add(placement(index, entry));
                if (hasGrown(network.transmission(index), entry, variantNow)) {
                    changed.add(index);
                }
            }
            if (entry.slot() < 1 || entry.slot() > 2 * Limits.HOPELESS_SLOTS || entry.offset() < 0) {
                throw new InputException("the baseline has " + Errors.quote(entry.signal()) + " in slot " + entry.slot()
                        + " at bit " + entry.offset() + ", which does not exist. Check it with flexslot validate.");
            }
        }
        return new Baseline(
                wirings(),
                keySlots().stream()
                        .filter(key -> key.slot() >= 1 && key.slot() <= Limits.SLOTS)
                        .toList(),
                placements,
                changed);
    }

    /** A name gains or loses its MESSAGE. prefix when a namesake comes or goes; the signal is still the same. */
    private Map<String, Integer> requalified() {
        Set<String> storedNames =
                stored.entries().stream().map(StoredSchedule.Entry::signal).collect(Collectors.toSet());
        Map<String, List<Integer>> newcomers = IntStream.range(
                        0, network.transmissions().size())
                .boxed()
                .filter(s -> !storedNames.contains(network.transmission(s).name()))
                .collect(Collectors.groupingBy(
                        s -> network.senderName(network.transmission(s).sender()) + "\n"
                                + bare(network.transmission(s).name())));
        Map<String, Integer> matches = new HashMap<>();
        for (StoredSchedule.Entry entry : stored.entries()) {
            List<Integer> namesakes = newcomers.getOrDefault(entry.sender() + "\n" + bare(entry.signal()), List.of());
            if (!signals.containsKey(entry.signal())
                    && namesakes.size() == 1
                    && entry.signal().contains(".")
                            != network.transmission(namesakes.get(0)).name().contains(".")) {
                matches.put(entry.signal(), namesakes.get(0));
                newcomers.remove(entry.sender() + "\n" + bare(entry.signal()));
            }
        }
        return matches;
    }

    private static String bare(String name) {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    private static boolean hasGrown(Transmission signal, StoredSchedule.Entry then, int[] variantNow) {
        boolean grown = (then.bits() > 0 && signal.bits() > then.bits()) || signal.period() < then.period();
        for (int v = 0; v < variantNow.length && !then.variants().isEmpty(); v++) {
            grown |= variantNow[v] >= 0
                    && signal.variants().contains(variantNow[v])
                    && !then.variants().contains(v);
        }
        return grown;
    }

    private Placement placement(int signal, StoredSchedule.Entry entry) {
        return network.placement(
                        signal, sender(entry.sender()), entry.channel(), entry.slot(), entry.cycle(), entry.offset())
                .withUpdateBit(network.bus().profile().updateBits() ? entry.updateBit() : Placement.NO_UPDATE_BIT);
    }

    private int sender(String name) {
        return name.equals(stored.gateway()) ? network.gateway() : ecus.getOrDefault(name, UNKNOWN_SENDER);
    }

    private Map<Integer, Wiring> wirings() {
        Map<Integer, Wiring> wirings = new TreeMap<>();
        stored.ecuChannels().forEach((name, channels) -> {
            Integer ecu = ecus.get(name);
            if (ecu != null && List.of("A", "B", "AB").contains(channels)) {
                wirings.put(ecu, Wiring.valueOf(channels));
            }
        });
        return wirings;
    }

    private List<KeySlot> keySlots() {
        return stored.keySlots().entrySet().stream()
                .filter(key -> sender(key.getKey()) != UNKNOWN_SENDER)
                .map(key -> new KeySlot(sender(key.getKey()), key.getValue()))
                .toList();
    }
}
