package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Bus;
import org.flexslot.model.Networks;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.worker.highs.Highs;

/** The ILP tasks need HiGHS, which only a worker has. */
class EcuProofsTest {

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
                                Cadence.of(s.period(), s.firstCycle(), s.endCycle()),
                                false,
                                s.variants(),
                                s.alignment()))
                        .toList());
        Workspace workspace = Workspace.of(Problem.of(network));
        Packing start = EcuPacker.pack(workspace.instance(), 0, null, 1, 0, seed);
        EcuProofs.ProvenPacking proved =
                new EcuProofs.ProvePacking(start, 1, 1, Integer.MAX_VALUE).run(withHighs(workspace));
        int optimum = BruteForce.optimum(network);
        assertThat(proved.bound()).isLessThanOrEqualTo(optimum);
        if (network.variants().size() == 1) {
            assertThat(proved.packings().get(0).demand()).isEqualTo(optimum).isEqualTo(proved.bound());
        }
    }

    private static Workspace withHighs(Workspace workspace) {
        return workspace.forTask(Highs.within(60_000, () -> false), Score.WORST);
    }
}
