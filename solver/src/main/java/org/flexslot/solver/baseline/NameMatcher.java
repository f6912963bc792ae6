package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;

/** Finds a baseline's signals or PDUs, and its ECUs, in today's network by their names. */
final class NameMatcher {
    /** Stands for a sender that the network no longer has, and for a transmission that is not matched yet. */
    private static final int UNKNOWN = -2;

    /** What was sent at a position. Its length, period and variants are 0 or empty where the baseline has none. */
    private record Sent(String name, int bits, int period, VariantSet variants, Placement at) {}

    private final Network network;
    private final int wholeCount;
    private final Baseline baseline;
    private final Map<String, Integer> ecus = new HashMap<>();
    private final Map<String, Integer> transmissions = new HashMap<>();

    private NameMatcher(Network network, int wholeCount, Baseline baseline) {
        this.network = network;
        this.wholeCount = wholeCount;
        this.baseline = baseline;
        network.ecus().forEach(ecu -> ecus.put(ecu.name(), ecus.size()));
        IntStream.range(0, wholeCount)
                .forEach(t -> transmissions.put(network.transmission(t).name(), t));
    }

    /** Looks only at the first {@code wholeCount} transmissions. */
    static OldPositions match(Network network, int wholeCount, Baseline baseline) {
        return new NameMatcher(network, wholeCount, baseline).match();
    }

    private OldPositions match() {
        List<Sent> all = network.bus().profile().hasPdus() ? pdus() : signals();
        Map<String, Integer> requalified = requalified(all);
        int[] variantNow = baseline.bus().variants().stream()
                .mapToInt(network.variants()::indexOf)
                .toArray();
        List<Placement> placements = new ArrayList<>();
        Set<Integer> changed = new HashSet<>();
        for (Sent sent : all) {
            Placement at = sent.at();
            if (at.slot() < 1 || at.slot() > 2 * Limits.HOPELESS_SLOTS || at.offset() < 0) {
                throw new InputException("the baseline has " + Errors.quote(sent.name()) + " in slot " + at.slot()
                        + " at bit " + at.offset() + ", which does not exist. Check it with flexslot validate.");
            }
            Integer index = transmissions.getOrDefault(sent.name(), requalified.get(sent.name()));
            if (index != null) {
                placements.add(network.placement(index, at.sender(), at.channel(), at.slot(), at.cycle(), at.offset())
                        .withUpdateBit(
                                network.bus().profile().updateBits() ? at.updateBit() : Placement.NO_UPDATE_BIT));
                if (hasGrown(network.transmission(index), sent, variantNow)) {
                    changed.add(index);
                }
            }
        }
        return new OldPositions(wirings(), keySlots(), placements, changed);
    }

    /** A signal that a sender has at several places of a channel keeps the one where it is sent most often. */
    private List<Sent> signals() {
        Deployment segment = FramePlaces.of(baseline.bus(), baseline.gateway());
        Map<List<Object>, SignalPlace> main = new LinkedHashMap<>();
        segment.places()
                .forEach(place -> main.merge(
                        List.of(place.signal(), place.sender(), place.channel()),
                        place,
                        (first, next) -> next.repetition() < first.repetition() ? next : first));
        List<Sent> all = new ArrayList<>();
        for (SignalPlace p : main.values()) {
            Signal signal = baseline.bus().signal(p.signal());
            Placement at = network.placement(
                    UNKNOWN, sender(segment.senderName(p)), p.channel(), p.slot(), p.baseCycle(), p.offset());
            all.add(new Sent(signal.name(), signal.bits(), p.repetition(), signal.variants(), at));
        }
        return all;
    }

    /** Several places of a PDU on a channel are its copies. */
    private List<Sent> pdus() {
        Map<List<Object>, Integer> copies = new HashMap<>();
        List<Sent> all = new ArrayList<>();
        for (PduPlace p : baseline.pduPlaces()) {
            int copy = copies.merge(List.of(p.pdu().name(), p.channel()), 1, Integer::sum) - 1;
            Placement at =
                    network.placement(UNKNOWN, sender(p.sender()), p.channel(), p.slot(), p.baseCycle(), p.offset());
            all.add(new Sent(
                    Transmission.nameOfCopy(p.pdu().name(), copy),
                    8 * p.pdu().bytes(),
                    p.repetition(),
                    VariantSet.NONE,
                    at.withUpdateBit(p.updateBit())));
        }
        return all;
    }

    /** A name gains or loses its MESSAGE. prefix when a namesake comes or goes; the signal is still the same. */
    private Map<String, Integer> requalified(List<Sent> all) {
        Set<String> oldNames = all.stream().map(Sent::name).collect(Collectors.toSet());
        Map<List<Object>, List<Integer>> newcomers = IntStream.range(0, wholeCount)
                .boxed()
                .filter(t -> !oldNames.contains(network.transmission(t).name()))
                .collect(Collectors.groupingBy(t -> bareName(
                        network.transmission(t).sender(),
                        network.transmission(t).name())));
        Map<String, Integer> matches = new HashMap<>();
        for (Sent sent : all) {
            List<Object> bare = bareName(sent.at().sender(), sent.name());
            List<Integer> namesakes = newcomers.getOrDefault(bare, List.of());
            if (!transmissions.containsKey(sent.name())
                    && namesakes.size() == 1
                    && sent.name().contains(".")
                            != network.transmission(namesakes.get(0)).name().contains(".")) {
                matches.put(sent.name(), namesakes.get(0));
                newcomers.remove(bare);
            }
        }
        return matches;
    }

    private static List<Object> bareName(int sender, String name) {
        return List.of(sender, name.substring(name.lastIndexOf('.') + 1));
    }

    private static boolean hasGrown(Transmission now, Sent then, int[] variantNow) {
        boolean grown = (then.bits() > 0 && now.bits() > then.bits()) || now.period() < then.period();
        for (int v = 0; v < variantNow.length && !then.variants().isEmpty(); v++) {
            grown |= variantNow[v] >= 0
                    && now.variants().contains(variantNow[v])
                    && !then.variants().contains(v);
        }
        return grown;
    }

    private int sender(String name) {
        return name.equals(baseline.gateway()) ? network.gateway() : ecus.getOrDefault(name, UNKNOWN);
    }

    private Map<Integer, Wiring> wirings() {
        Map<Integer, Wiring> wirings = new TreeMap<>();
        baseline.wirings().forEach((name, wiring) -> {
            Integer ecu = ecus.get(name);
            if (ecu != null) {
                wirings.put(ecu, wiring);
            }
        });
        return wirings;
    }

    private List<KeySlot> keySlots() {
        return baseline.keySlots().entrySet().stream()
                .map(key -> new KeySlot(sender(key.getKey()), key.getValue()))
                .filter(key -> key.ecu() != UNKNOWN && key.slot() >= 1 && key.slot() <= Limits.SLOTS)
                .toList();
    }
}
