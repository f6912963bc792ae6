package org.flexslot.solver.pdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Cars;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.Instance;
import org.junit.jupiter.api.Test;

class PduDraftTest {
    private static PduDraft draft(int... bits) {
        Cars car = new Cars(3);
        Arrays.stream(bits).forEach(length -> car.cyclic(2, length, 10, 0));
        Instance instance = CutterTest.instance(car);
        PduDraft draft = new PduDraft(instance, 7, VariantSet.of(0));
        assertThat(CutterTest.signals(instance)).allMatch(draft::tryAdd);
        return draft;
    }

    @Test
    void isCutWhereNoSignalLiesAcross() {
        PduDraft.Halves halves = draft(16, 32).split(3).orElseThrow();
        assertThat(halves.head().group(s -> s)).isEqualTo(new Grouping.Group(2, List.of(0), List.of(0)));
        assertThat(halves.tail().group(s -> s)).isEqualTo(new Grouping.Group(4, List.of(1), List.of(0)));
    }

    @Test
    void orElseIsLaidOutAnewWithinItsBytes() {
        PduDraft.Halves halves = draft(12, 10, 6, 4).split(2).orElseThrow();
        assertThat(halves.head().group(s -> s).members()).containsExactly(0, 3);
        assertThat(halves.tail().group(s -> s).members()).containsExactly(1, 2);
    }

    @Test
    void staysWholeIfItsPartsWouldNeedMoreBytes() {
        assertThat(draft(12, 12).split(2)).isEmpty();
    }

    @Property(seed = "1", tries = 200)
    void whatIsFormedBeforehandHoldsOnlyFastSignalsOnBitsOfTheirOwn(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Cars car = new Cars(3);
        int fast = random.nextInt(1, 12);
        IntStream.range(0, fast + 5).forEach(n -> car.cyclic(2, random.nextInt(1, 50), n < fast ? 3 : 10, 0));
        Instance instance = CutterTest.instance(car);
        Grouping first = FirstPdus.of(instance, instance.assignment(new BitSet()));
        assertThat(first.leftLoose(instance.problem()))
                .containsExactly(IntStream.range(fast, fast + 5).toArray());
        Network onlyFast = instance.network()
                .withTransmissions(instance.network().transmissions().subList(0, fast));
        assertThat(first.suits(Problem.of(onlyFast).withLoose(new Loose(fast, List.of()))))
                .isTrue();
    }
}
