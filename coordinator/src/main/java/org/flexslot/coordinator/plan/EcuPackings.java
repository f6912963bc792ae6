package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexslot.model.Packing;
import org.flexslot.protocol.Task;
import org.jspecify.annotations.Nullable;

/** The best packing of each one-port ECU. Around a baseline there are none: those ECUs are packed in place. */
final class EcuPackings {
    private static final int FIRST_EFFORT = 1000;
    private static final long RETRY_WORK = 8_000_000;
    private static final int SIGNALS_PER_TASK = 2500;

    private final SearchState state;
    private final SortedMap<Integer, Packing> best = new TreeMap<>();
    private final int[] attempts;
    private final Set<Integer> busy = new HashSet<>();

    EcuPackings(SearchState state) {
        this.state = state;
        this.attempts = new int[state.network().ecus().size()];
    }

    void start() {
        List<Integer> batch = new ArrayList<>();
        int transmissions = 0;
        for (int ecu = 0; ecu < attempts.length && !state.instance.problem().hasBaseline(); ecu++) {
            if (!state.network().ecu(ecu).isCommon()) {
                batch.add(ecu);
                transmissions += state.instance.transmissionsOf(ecu).length;
            }
            if (!batch.isEmpty() && (transmissions >= SIGNALS_PER_TASK || ecu == attempts.length - 1)) {
                state.agenda.add(new Task.PackEcus(
                        List.copyOf(batch), List.of(), state.leastDemand, FIRST_EFFORT, state.nextSeed()));
                batch.clear();
                transmissions = 0;
            }
        }
    }

    /** Another go at the ECU whose last slot is closest to empty, allowing for the goes that it has had. */
    @Nullable
    Task next() {
        Packing chosen = aboveBound()
                .filter(packing -> !busy.contains(packing.ecu()))
                .min(Comparator.comparingDouble(
                        packing -> (1 + attempts[packing.ecu()]) * (0.02 + packing.lastSlotFill())))
                .orElse(null);
        if (chosen == null) {
            return null;
        }
        busy.add(chosen.ecu());
        attempts[chosen.ecu()]++;
        return new Task.PackEcus(
                List.of(chosen.ecu()),
                List.of(chosen),
                state.leastDemand,
                SearchState.effortFor(RETRY_WORK, chosen.placements().size()),
                state.nextSeed());
    }

    void merge(List<Packing> packings) {
        for (Packing packing : packings) {
            busy.remove(packing.ecu());
            Packing known = best.get(packing.ecu());
            if (known == null || !known.beats(packing)) {
                best.put(packing.ecu(), packing);
            }
            if (known != null && packing.demand() < known.demand()) {
                state.incumbent.noteGain();
            }
        }
    }

    Stream<Packing> aboveBound() {
        return best.values().stream().filter(packing -> packing.demand() > state.leastDemand.get(packing.ecu()));
    }

    List<Packing> all() {
        return List.copyOf(best.values());
    }

    /** What each ECU costs as packed. */
    List<Integer> demand() {
        List<Integer> demand = new ArrayList<>(state.leastDemand);
        best.forEach((ecu, packing) -> demand.set(ecu, packing.demand()));
        return demand;
    }
}
