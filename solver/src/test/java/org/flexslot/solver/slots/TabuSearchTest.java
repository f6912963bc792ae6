package org.flexslot.solver.slots;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;

class TabuSearchTest {
    @Property(seed = "1", tries = 150)
    void fastEvaluationsEqualARecount(@ForAll long seed) {
        Instance instance = Instance.of(Networks.medium(seed));
        LoadModel loadModel = new LoadModel(instance);
        int[] demand = SenderBounds.demand(instance);
        SlotCost cost = new SlotCost(instance, loadModel.first(99), demand);
        Function<Assignment, Candidate> recount = assignment -> cost.recount(instance.freeOn(Channel.B, assignment));
        assertThat(new TabuSearch(instance, loadModel, demand, seed).search(List.of(), 20_000))
                .isNotEmpty()
                .allSatisfy(found -> assertThat(found).isEqualTo(recount.apply(found.assignment())));

        List<Assignment> all = Networks.assignments(instance.network());
        int plain = all.stream().mapToInt(a -> recount.apply(a).slots()).min().orElseThrow();
        int sharpened = all.stream()
                .mapToInt(a -> cost.sharpen(a, loadModel.heaviest()))
                .min()
                .orElseThrow();
        assertThat(new SlotEnumeration(instance, loadModel, demand)
                        .search(0, 1, 9999)
                        .get(0)
                        .slots())
                .isBetween(plain, sharpened);
    }
}
