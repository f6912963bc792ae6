package org.flexslot.solver.slots;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Limits;
import org.flexslot.model.Networks;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.subset.Blocks;

class SlotEnumerationTest {
    private static final int PAYLOAD = 32;
    private static final int CAPACITY = PAYLOAD * Limits.CYCLES;

    /** Signals of at most 3 bits pack by volume, so that the count needs none of the solver's arguments. */
    @Property(seed = "1", tries = 8)
    void severalBlocksInSeveralSharesEqualAPlainCount(@ForAll long seed, @ForAll boolean pinned) {
        SplittableRandom random = new SplittableRandom(seed);
        int ecus = 19;
        Networks signals = new Networks(PAYLOAD, ecus);
        for (int n = 0; n < 900; n++) {
            int sender = random.nextInt(ecus);
            signals.signal(
                    sender, random.nextInt(1, 4), 1 << random.nextInt(2), (sender + random.nextInt(1, ecus)) % ecus);
        }
        Network network = pinned ? signals.build().withRole(5, Role.PINNED_B) : signals.build();
        Instance instance = Instance.of(network);
        assertThat(Blocks.of(instance.freeEcus().length, instance.isSymmetric()).count())
                .isGreaterThan(3);

        List<Candidate> found = IntStream.range(0, 3)
                .mapToObj(share -> new SlotEnumeration(instance, new LoadModel(instance), SenderBounds.demand(instance))
                        .search(share, 3, 9999)
                        .get(0))
                .toList();

        long[][] volume = new long[ecus][ecus];
        network.transmissions().forEach(t -> volume[t.sender()][t.receivers().get(0)] += t.volume());
        int least = IntStream.range(0, 1 << (ecus - 2))
                .map(free -> free << 2)
                .filter(onB -> !pinned || (onB >> 5 & 1) == 1)
                .map(onB -> count(volume, onB))
                .min()
                .orElseThrow();
        Candidate best = Collections.min(found, Candidate.BEST_FIRST);
        assertThat(best.slots()).isEqualTo(least);
        assertThat(count(
                        volume,
                        IntStream.range(0, ecus)
                                .map(e -> best.assignment().of(e) == Wiring.B ? 1 << e : 0)
                                .sum()))
                .isEqualTo(least);
    }

    /** ECUs 0 and 1 are common, and each has a key slot. */
    private static int count(long[][] volume, int onB) {
        int[] length = new int[2];
        long[] images = new long[2];
        int spare = 0;
        for (int sender = 0; sender < volume.length; sender++) {
            long[] needed = new long[2];
            for (int receiver = 2; receiver < volume.length; receiver++) {
                needed[onB >> receiver & 1] += volume[sender][receiver];
            }
            int all = slots(needed[0] + needed[1] + volume[sender][0] + volume[sender][1]);
            if (sender < 2) {
                int onA = Math.max(1, slots(needed[0]));
                int onOther = Math.max(1, slots(needed[1]));
                length[0] += onA;
                length[1] += onOther;
                spare += Math.max(0, all - onA - onOther);
            } else {
                int home = onB >> sender & 1;
                length[home] += all;
                images[1 - home] += needed[1 - home];
            }
        }
        int a = length[0] + slots(images[0]);
        int b = length[1] + slots(images[1]);
        return Math.max(Math.max(a, b), (a + b + spare + 1) / 2);
    }

    private static int slots(long volume) {
        return (int) ((volume + CAPACITY - 1) / CAPACITY);
    }
}
