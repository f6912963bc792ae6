package org.flexslot.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Packing;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.slots.SlotCost;

class ProofTasksTest {
    @Property(seed = "1", tries = 300)
    void theSlotModelNeverExceedsTheOptimum(@ForAll long seed) {
        Network network = Networks.tiny(seed);
        assertThat(proveAssignment(new Workspace(Problem.of(network))).bound())
                .isBetween(1, BruteForce.optimum(network));
    }

    @Property(seed = "1", tries = 40)
    void theSlotModelEqualsTheLeastSlotCost(@ForAll long seed) {
        Workspace workspace = new Workspace(Problem.of(Networks.medium(seed)));
        Instance instance = workspace.instance();
        SlotCost cost = new SlotCost(instance, workspace.loadModel().first(99), workspace.leastDemand());
        int least = Networks.assignments(instance.network()).stream()
                .mapToInt(a -> cost.recount(instance.freeOn(Channel.B, a)).slots())
                .min()
                .orElseThrow();
        Result.Proved proved = proveAssignment(workspace);
        assertThat(proved.bound())
                .isEqualTo(least)
                .isEqualTo(proved.candidates().get(0).slots());
    }

    @Property(seed = "1", tries = 300)
    void thePackingModelFindsTheOptimumOfOneSender(@ForAll long seed) {
        Network drawn = Networks.random(new SplittableRandom(seed), 1, 6, 4, 3);
        Network network = Network.of(
                new Bus(5000, 4, Bus.DEFAULT_BIT_RATE, Protocol.V2_1, true, false),
                "GW",
                drawn.variants(),
                List.of(drawn.ecu(0).withRole(Role.PINNED_A)),
                drawn.transmissions().stream()
                        .map(s -> new Transmission(
                                s.name(),
                                0,
                                List.of(),
                                s.bits(),
                                s.period(),
                                s.firstCycle(),
                                s.endCycle(),
                                false,
                                s.variants(),
                                s.coding()))
                        .toList());
        Workspace workspace = new Workspace(Problem.of(network));
        Packing start = EcuPacker.pack(workspace.instance(), 0, null, 1, 0, seed);
        Result.Proved proved = (Result.Proved)
                ProofTasks.run(workspace, new Task.ProvePacking(start, 1, 1, Integer.MAX_VALUE), 60_000);
        int optimum = BruteForce.optimum(network);
        assertThat(proved.bound()).isLessThanOrEqualTo(optimum);
        if (network.variants().size() == 1) {
            assertThat(proved.packings().get(0).demand()).isEqualTo(optimum).isEqualTo(proved.bound());
        }
    }

    private static Result.Proved proveAssignment(Workspace workspace) {
        List<Integer> demand = Arrays.stream(workspace.leastDemand()).boxed().toList();
        return (Result.Proved) ProofTasks.run(
                workspace,
                new Task.ProveAssignment(demand, workspace.instance().assignment(new BitSet()), 0, Integer.MAX_VALUE),
                60_000);
    }
}
