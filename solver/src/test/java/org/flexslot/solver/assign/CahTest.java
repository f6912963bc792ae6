package org.flexslot.solver.assign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

class CahTest {
    @Property(seed = "1", tries = 150)
    void reportsThePayloadsOfAPlainRecountWithTablesAndWithout(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network = Networks.random(random, random.nextBoolean() ? 12 : 90, 200, 32, 7)
                .withoutVariants();
        Hypergraph graph = new Hypergraph(Instance.of(network));
        Cut cut = new Cah(graph, graph.criterion(graph.defaultAlpha(), random.nextDouble(0.8, 1.2))).search(3, seed);
        assertThat(cut.payloadA()).isEqualTo(payload(network, cut.assignment(), Wiring.A));
        assertThat(cut.payloadB()).isEqualTo(payload(network, cut.assignment(), Wiring.B));
    }

    @Property(seed = "1", tries = 100)
    void noMoveOrSwapImprovesItsResult(@ForAll long seed) {
        Instance instance = Instance.of(Networks.medium(seed));
        Hypergraph graph = new Hypergraph(instance);
        Criterion criterion = graph.criterion(graph.defaultAlpha(), 1.1);
        Cut cut = new Cah(graph, criterion).search(1, seed);
        BitSet onB = instance.freeOn(Channel.B, cut.assignment());
        for (int a = 0; a < graph.ecuCount(); a++) {
            for (int b = 0; b <= a; b++) {
                if (a == b || onB.get(a) != onB.get(b)) {
                    BitSet moved = (BitSet) onB.clone();
                    moved.set(a, !onB.get(a));
                    moved.set(b, !onB.get(b));
                    assertThat(criterion.of(graph.cut(moved))).isGreaterThanOrEqualTo(criterion.of(cut));
                }
            }
        }
    }

    static long payload(Network network, Assignment assignment, Wiring wiring) {
        return network.transmissions().stream()
                .filter(s -> !s.faultTolerant())
                .filter(s -> assignment.of(s.sender()) == wiring
                        || s.receivers().stream().anyMatch(e -> assignment.of(e) == wiring))
                .mapToLong(Transmission::volume)
                .sum();
    }
}
