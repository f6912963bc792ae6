package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.flexslot.solver.Effort;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.Packing;
import org.jspecify.annotations.Nullable;

/** Packs each one-port ECU on its own, once for all assignments. */
public final class EcuPackings implements Subsolver {
    /** The work of another go at one ECU. */
    private static final long REPACK_WORK = 8_000_000;

    /** This effort per item reaches the bound of most ECUs at the first go. */
    private static final int FIRST_EFFORT = 1000;

    /** Small ECUs share a task, since sending one costs more than packing it. */
    private static final int ITEMS_PER_TASK = 2500;

    private static final double WHOLE_SHARE = 0.8;

    private final SearchState state;

    private final int[] attempts;
    private final Set<Integer> busy = new HashSet<>();

    /** Packs one-port ECUs; those with a start packing go on from it. */
    public record PackEcus(List<Integer> ecus, List<Packing> starts, List<Integer> leastDemand, int effort, long seed)
            implements StrategyTask<List<Packing>> {
        @Override
        public String kind() {
            return "pack-ecus";
        }

        @Override
        public List<Packing> run(Workspace workspace) {
            List<Packing> packings = new ArrayList<>();
            for (int ecu : ecus) {
                Packing start = starts.stream()
                        .filter(packing -> packing.ecu() == ecu)
                        .findAny()
                        .orElse(null);
                packings.add(EcuPacker.pack(
                        workspace.instance(), ecu, start, leastDemand.get(ecu), effort, Seeds.derive(seed, ecu)));
            }
            return packings;
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Packing> packings) {
            return packings.stream().map(Packing::ecu).toList().equals(ecus)
                    ? packings.stream().flatMap(check::packingFaults)
                    : Stream.of("it packs other ECUs than it was given");
        }

        @Override
        public void merge(SearchState state, List<Packing> packings) {
            state.subsolver(EcuPackings.class).keepBest(packings);
        }
    }

    EcuPackings(SearchState state) {
        this.state = state;
        this.attempts = new int[state.network().ecus().size()];
    }

    @Override
    public void begin(Phase phase) {
        if (phase != Phase.BOUNDS) {
            return;
        }
        List<Integer> batch = new ArrayList<>();
        int transmissions = 0;
        for (int ecu = 0; ecu < attempts.length; ecu++) {
            if (!state.network().ecu(ecu).isCommon() && isMostlyWhole(ecu)) {
                batch.add(ecu);
                transmissions += state.instance.transmissionsOf(ecu).length;
            }
            if (!batch.isEmpty() && (transmissions >= ITEMS_PER_TASK || ecu == attempts.length - 1)) {
                state.agenda.add(
                        new PackEcus(List.copyOf(batch), List.of(), state.leastDemand, FIRST_EFFORT, state.nextSeed()));
                batch.clear();
                transmissions = 0;
            }
        }
    }

    /** Loose signals are packed as they are cut. A few fit the gaps that a packing of the whole PDUs leaves. */
    private boolean isMostlyWhole(int ecu) {
        ToLongFunction<int[]> volume = all -> Arrays.stream(all)
                .mapToLong(t -> state.network().transmission(t).volume())
                .sum();
        return volume.applyAsLong(state.instance.wholeOf(ecu))
                >= WHOLE_SHARE * volume.applyAsLong(state.instance.transmissionsOf(ecu));
    }

    /** Another go at the ECU whose last slot is closest to empty, allowing for the goes that it has had. */
    @Override
    public @Nullable Task<?> offer() {
        Packing chosen = state.packings
                .above(state.leastDemand)
                .filter(packing -> !busy.contains(packing.ecu()))
                .min(Comparator.comparingDouble(
                        packing -> (1 + attempts[packing.ecu()]) * (0.02 + packing.lastSlotFill())))
                .orElse(null);
        if (chosen == null) {
            return null;
        }
        busy.add(chosen.ecu());
        attempts[chosen.ecu()]++;
        return new PackEcus(
                List.of(chosen.ecu()),
                List.of(chosen),
                state.leastDemand,
                Effort.perItem(REPACK_WORK, chosen.placements().size()),
                state.nextSeed());
    }

    private void keepBest(List<Packing> packings) {
        for (Packing packing : packings) {
            busy.remove(packing.ecu());
            if (state.packings.offer(packing)) {
                state.incumbent.noteGain();
            }
        }
    }
}
