package org.flexslot.solver.schedule;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.FillSearch;
import org.flexslot.solver.packing.FrameSaver;
import org.flexslot.solver.packing.FrugalFit;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.jspecify.annotations.Nullable;

/** How one build packs signals and whole PDUs into a sender's bins, given the fewest bins that their volume allows. */
final class SenderPackers {
    /** Steps of annealing for fewer frames. */
    private static final int STEPS_PER_ITEM = 300;
    /** Of the exact search. */
    private static final int NODES_PER_EFFORT = 4;

    private final Instance instance;
    private final Assignment assignment;
    private final int effort;
    private final double slotPrice;
    private final SplittableRandom random;

    SenderPackers(Instance instance, Assignment assignment, int effort, double slotPrice, SplittableRandom random) {
        this.instance = instance;
        this.assignment = assignment;
        this.effort = effort;
        this.slotPrice = slotPrice;
        this.random = random;
    }

    BiConsumer<Bins, Integer> ofGateway(Channel channel) {
        return (bins, goal) ->
                saveFrames(bins, readersOfImages(channel), () -> Packer.pack(bins, goal, effort, random), saver -> {});
    }

    ToLongFunction<Item> readersOfImages(Channel channel) {
        return item -> readers(item, Wiring.only(channel)::equals) | FrameSaver.GATEWAY;
    }
    /** Takes a packing that a task has made for the same items, if there is one. */
    BiConsumer<Bins, Integer> ofEcu(List<Channel> channels, @Nullable Packing known) {
        return (bins, goal) -> saveFrames(
                bins,
                readersOfOriginals(channels),
                instance.sharesSlotsByCycle()
                        ? () -> FrugalFit.placeLoose(bins)
                        : () -> Packer.pack(bins, goal, effort, random),
                saver -> addShortest(saver, bins, goal, known));
    }

    ToLongFunction<Item> readersOfOriginals(List<Channel> channels) {
        return item -> readers(item, wiring -> channels.stream().anyMatch(wiring::reaches))
                | (instance.network().forwardedIn(item.source(), assignment).isEmpty() ? 0 : FrameSaver.GATEWAY);
    }

    /** The packers miss the fewest slots of long PDUs now and then. A short exact search stands in where no task has packed the sender. */
    private void addShortest(FrameSaver saver, Bins bins, int goal, @Nullable Packing known) {
        if (known != null) {
            saver.consider(() -> EcuPacker.unfold(known, bins));
        } else if (effort > 0
                && saver.leastDemand() > goal
                && FillSearch.suits(bins)
                && FillSearch.search(bins, saver.leastDemand() - 1, (long) NODES_PER_EFFORT * effort)
                        == FillSearch.Verdict.PACKED) {
            saver.considerPresent();
        }
    }

    private void saveFrames(
            Bins bins, ToLongFunction<Item> readers, Runnable packer, Consumer<FrameSaver> otherPackers) {
        if (slotPrice == 0) {
            packer.run();
            return;
        }
        FrameSaver saver = new FrameSaver(bins, readers, random);
        saver.considerDepths(packer);
        otherPackers.accept(saver);
        saver.choose(slotPrice, Math.min(effort, STEPS_PER_ITEM));
    }

    private long readers(Item item, Predicate<Wiring> reads) {
        long readers = 0;
        for (int ecu : item.source().receivers()) {
            readers |= reads.test(assignment.of(ecu)) ? FrameSaver.bitOf(ecu) : 0;
        }
        return readers;
    }
}
