package org.flexslot.solver.search;

import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.Packing;
import org.jspecify.annotations.Nullable;

/** Settles how many slots a one-port ECU of few PDUs or signals needs, wherever its packing exceeds its bound. */
final class ExactPackings implements Subsolver {
    /** Most senders are settled by far fewer. Each further try gets four times as many. */
    private static final long FIRST_NODES = 100_000;

    private static final int MOST_TRIES = 4;

    private final SearchState state;
    /** By ECU; 0 for one that is beyond this search, and the most once it is settled. */
    private final int[] tries;

    private final Set<Integer> busy = new HashSet<>();

    record SettleEcu(int ecu, int most, int least, long nodes) implements StrategyTask<EcuPacker.Settled> {
        @Override
        public String kind() {
            return "settle-ecu";
        }

        @Override
        public EcuPacker.Settled run(Workspace workspace) {
            return EcuPacker.settle(workspace.instance(), ecu, most, least, nodes);
        }

        @Override
        public Stream<String> faults(ResultCheck check, EcuPacker.Settled settled) {
            return settled.leastDemand() > most + 1
                            || settled.packings().stream().anyMatch(packing -> packing.ecu() != ecu)
                    ? Stream.of("it settles more than it was given")
                    : settled.packings().stream().flatMap(check::packingFaults);
        }

        @Override
        public void merge(SearchState state, EcuPacker.Settled settled) {
            state.subsolver(ExactPackings.class).onSettled(ecu, settled);
        }
    }

    ExactPackings(SearchState state) {
        this.state = state;
        tries = new int[state.network().ecus().size()];
    }

    /** The first tries come before the first builds, which then have the best packings. */
    @Override
    public void begin(Phase phase) {
        if (phase == Phase.RANKING) {
            state.packings.above(state.leastDemand).forEach(packing -> {
                if (EcuPacker.canSettle(state.instance, packing.ecu())) {
                    state.agenda.add(settle(packing));
                }
            });
        }
    }

    @Override
    public @Nullable Task<?> offer() {
        return state.packings
                .above(state.leastDemand)
                .filter(packing ->
                        tries[packing.ecu()] > 0 && tries[packing.ecu()] < MOST_TRIES && !busy.contains(packing.ecu()))
                .min(Comparator.comparingInt(packing -> tries[packing.ecu()]))
                .map(this::settle)
                .orElse(null);
    }

    private Task<?> settle(Packing packing) {
        int ecu = packing.ecu();
        busy.add(ecu);
        return new SettleEcu(ecu, packing.demand() - 1, state.leastDemand.get(ecu), FIRST_NODES << (2 * tries[ecu]++));
    }

    private void onSettled(int ecu, EcuPacker.Settled settled) {
        busy.remove(ecu);
        tries[ecu] = settled.isOver() ? MOST_TRIES : tries[ecu];
        state.raiseDemand(ecu, settled.leastDemand());
        settled.packings().forEach(state::takePacking);
        if (busy.isEmpty()) {
            state.reviseBounds();
        }
    }
}
