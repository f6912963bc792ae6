package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.solver.ilp.IlpOutcome;
import org.flexslot.solver.ilp.PackingModel;
import org.flexslot.solver.schedule.Packing;

/** With {@code --prove}, solves the packing of each one-port ECU whose slots exceed its bound. */
final class EcuProofs implements Subsolver {
    private final SearchState state;
    private boolean packingsOffered;

    /** The dual bound of the packing model, and its solution if offsets could be found for that. */
    record ProvenPacking(int bound, List<Packing> packings) {}

    /** Solves the packing of one ECU, in its share of the time that is left. */
    record ProvePacking(Packing start, int leastDemand, double timeShare, int nodeLimit)
            implements StrategyTask<ProvenPacking> {
        @Override
        public String kind() {
            return "ilp-packing";
        }

        @Override
        public ProvenPacking run(Workspace workspace) {
            Optional<PackingModel> model = PackingModel.of(workspace.instance(), start, leastDemand);
            if (model.isEmpty()) {
                return new ProvenPacking(0, List.of());
            }
            IlpOutcome outcome = workspace.ilp().solve(model.get().model(), timeShare, nodeLimit);
            return new ProvenPacking(
                    Arithmetic.ceilBound(outcome.dualBound()),
                    model.get().decode(outcome.solution()).stream().toList());
        }

        @Override
        public Stream<String> faults(ResultCheck check, ProvenPacking proven) {
            return proven.packings().stream().flatMap(check::packingFaults);
        }

        @Override
        public void merge(SearchState state, ProvenPacking proven) {
            state.raiseDemand(start.ecu(), proven.bound());
            proven.packings().forEach(state::takePacking);
        }
    }

    EcuProofs(SearchState state) {
        this.state = state;
    }

    @Override
    public List<Task<?>> offerProofs() {
        state.reviseBounds();
        boolean isDue = state.settings.prove() && !packingsOffered && !state.instance.sharesSlotsByCycle();
        packingsOffered = true;
        return isDue ? packingTasks() : List.of();
    }

    private List<Task<?>> packingTasks() {
        List<Packing> open = state.packings.above(state.leastDemand).toList();
        List<Task<?>> tasks = new ArrayList<>();
        for (Packing packing : open) {
            double timeShare = 1.0 / (open.size() - tasks.size() + 1);
            tasks.add(new ProvePacking(packing, state.leastDemand.get(packing.ecu()), timeShare, state.ilpNodeLimit()));
        }
        return tasks;
    }
}
