package org.flexslot.solver.pdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Cars;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.FrameSaver;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.SlotSequence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CutterTest {
    private static final OtherChannel NO_OTHER = new OtherChannel() {
        @Override
        public BitSet takenAt(Placement place, Transmission pdu) {
            throw new AssertionError("nothing is on another channel");
        }

        @Override
        public Optional<Item> need(Placement place, Transmission pdu) {
            throw new AssertionError("nothing is on another channel");
        }
    };

    /** All signals are those of E2, in frames of 8 bytes. */
    static Instance instance(Cars car) {
        return Instance.of(
                NetworkCompiler.compile(car.build(64), "", new Findings()).problem());
    }

    static List<Item> signals(Instance instance) {
        return Arrays.stream(instance.transmissionsOf(2))
                .mapToObj(s -> Item.inPdu(instance, s))
                .toList();
    }

    private static Cutter cutter(Instance instance, Load load, OtherChannel other) {
        Cutter.Row row = new Cutter.Row(
                () -> new Bins(instance, SlotSequence.PRIVATE, Limits.CYCLES),
                1,
                other,
                item -> item.source().receivers().stream()
                        .mapToLong(FrameSaver::bitOf)
                        .sum());
        return new Cutter(instance, load, row, new SplittableRandom(1));
    }

    private static Cutter cutter(Cars car) {
        Instance instance = instance(car);
        return cutter(instance, new Load(2, List.of(), List.of(), signals(instance)), NO_OTHER);
    }

    private static List<List<Integer>> members(PduCut cut) {
        return cut.parts().stream()
                .map(part -> part.draft().group(signal -> signal).members())
                .toList();
    }

    @Test
    void eachPduFillsTheGapThatFasterOnesLeave() {
        Cars car = new Cars(3).cyclic(2, 16, 5, 0);
        IntStream.range(0, 10).forEach(n -> car.cyclic(2, 8, 10, 0));
        PduCut cut = cutter(car).shortest(0, 0);
        assertThat(cut.bins().count()).isEqualTo(1);
        assertThat(members(cut)).containsExactly(List.of(0), List.of(1, 2, 3, 4, 5), List.of(6, 7, 8, 9, 10));
    }

    @Test
    void aSlowerSignalRidesInTheLastByte() {
        PduCut cut = cutter(new Cars(3).cyclic(2, 3, 40, 0).cyclic(2, 53, 5, 0)).shortest(0, 0);
        assertThat(cut.bins().count()).isEqualTo(1);
        assertThat(members(cut)).containsExactly(List.of(1, 0));
    }

    @Test
    void withRoomToSpareSignalsOfOneReceiverShareAPdu() {
        Cars car = new Cars(3);
        IntStream.range(0, 14).forEach(n -> car.cyclic(2, 8, 10, n % 2));
        Cutter cutter = cutter(car);
        assertThat(cutter.shortest(0, 0).parts())
                .allMatch(part -> part.draft().transmission().receivers().size() == 2);
        assertThat(cutter.thriftiest(cutter.shortest(0, 0), 0, Integer.MAX_VALUE)
                        .parts())
                .hasSize(2)
                .allMatch(part -> part.draft().transmission().receivers().size() == 1);
    }

    @ParameterizedTest
    @CsvSource({"62,1", "-1,2"})
    void aPduOfTheOtherChannelIsCutInTwoIfItsFrameThereHasABitToSpare(int spareBit, int slots) {
        Cars car = new Cars(3).cyclic(2, 32, 5, 0);
        IntStream.range(0, 6).forEach(n -> car.cyclic(2, 8, 10, 0));
        Instance instance = instance(car);
        PduDraft whole = new PduDraft(instance, 6, VariantSet.of(0));
        signals(instance).stream().skip(1).forEach(whole::tryAdd);
        Placement first = new Placement(7, 2, false, Channel.B, 1, 0, 8, 63);
        OtherChannel other = new OtherChannel() {
            @Override
            public BitSet takenAt(Placement place, Transmission pdu) {
                BitSet taken = new BitSet();
                IntStream.range(0, 64).filter(bit -> bit != spareBit).forEach(taken::set);
                return taken;
            }

            @Override
            public Optional<Item> need(Placement place, Transmission pdu) {
                return Optional.of(Item.of(instance, place.transmission(), pdu, pdu.variants()));
            }
        };
        Load.Due due = new Load.Due(other.need(first, whole.transmission()).orElseThrow(), whole, first);
        PduCut cut = cutter(
                        instance,
                        new Load(2, List.of(due), List.of(), signals(instance).subList(0, 1)),
                        other)
                .shortest(0, 0);
        assertThat(cut.bins().count()).isEqualTo(slots);
        assertThat(cut.parts().stream().map(PduCut.Part::first).filter(Objects::nonNull))
                .containsExactlyInAnyOrderElementsOf(
                        slots == 2
                                ? List.of(first)
                                : List.of(first, new Placement(PduCut.NEW, 2, false, Channel.B, 1, 0, 32, spareBit)));
    }
}
