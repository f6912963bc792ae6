package org.flexslot.solver.ilp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.Packing;

/**
 * The fewest slots for one ECU. It counts how many signals of each shape start in each slot and cycle, and leaves
 * offsets out: with one variant, stacking by rising period always finds them. With several the model is a relaxation.
 */
public final class PackingModel {
    private static final long MOST_ENTRIES = 1_500_000;

    private record Shape(int bits, int period, int firstCycle, int endCycle, VariantSet variants) {}

    private record Choice(Shape shape, int bin, int cycle) {}

    private final Instance instance;
    private final Packing start;
    private final LinearModel model = new LinearModel();
    private final Map<Shape, List<Integer>> itemsByShape = new LinkedHashMap<>();
    private final Map<Choice, Integer> columns = new LinkedHashMap<>();
    private final int longestPeriod;

    private PackingModel(Instance instance, Packing start) {
        this.instance = instance;
        this.start = start;
        for (int i = 0; i < start.placements().size(); i++) {
            itemsByShape
                    .computeIfAbsent(shapeOf(start.placements().get(i)), shape -> new ArrayList<>())
                    .add(i);
        }
        longestPeriod =
                itemsByShape.keySet().stream().mapToInt(Shape::period).max().orElse(1);
    }

    /** Empty if the model would be too large to be of use. */
    public static Optional<PackingModel> of(Instance instance, Packing start, int leastSlots) {
        PackingModel packing = new PackingModel(instance, start);
        long entries = packing.itemsByShape.keySet().stream()
                        .mapToLong(shape -> shape.variants().size())
                        .sum()
                * packing.longestPeriod
                * start.demand();
        if (entries > MOST_ENTRIES) {
            return Optional.empty();
        }
        packing.addChoices();
        packing.addCapacities(leastSlots);
        return Optional.of(packing);
    }

    private Shape shapeOf(Placement placement) {
        Transmission s = instance.network().transmission(placement.transmission());
        return new Shape(s.bits(), s.period(), s.firstCycle(), s.endCycle(), s.variants());
    }

    private void addChoices() {
        Map<Choice, Integer> startCounts = new HashMap<>();
        start.placements()
                .forEach(p -> startCounts.merge(new Choice(shapeOf(p), p.slot() - 1, p.cycle()), 1, Integer::sum));
        itemsByShape.forEach((shape, items) -> {
            Expression missing = new Expression().plus(items.size());
            int most = Math.min(items.size(), instance.network().bus().usableBits() / shape.bits());
            for (int bin = 0; bin < start.demand(); bin++) {
                for (int cycle = shape.firstCycle(); cycle < shape.endCycle(); cycle++) {
                    Choice choice = new Choice(shape, bin, cycle);
                    int column =
                            model.add(new LinearModel.Column(0, 0, most, true, startCounts.getOrDefault(choice, 0)));
                    columns.put(choice, column);
                    missing.plus(-1, column);
                }
            }
            model.atMostZero(missing);
        });
    }

    private void addCapacities(int leastSlots) {
        int[] used = new int[start.demand()];
        for (int bin = 0; bin < used.length; bin++) {
            used[bin] = model.add(new LinearModel.Column(1, bin < leastSlots ? 1 : 0, 1, true, 1));
            if (bin > 0) {
                model.atMostZero(new Expression().plus(1, used[bin]).plus(-1, used[bin - 1]));
            }
        }
        Map<List<Integer>, Expression> frames = new LinkedHashMap<>();
        columns.forEach((choice, column) -> {
            for (int cycle = choice.cycle();
                    cycle < longestPeriod;
                    cycle += choice.shape().period()) {
                for (int variant : instance.variantArray(choice.shape().variants())) {
                    frames.computeIfAbsent(
                                    List.of(choice.bin(), cycle, variant),
                                    key -> new Expression()
                                            .plus(-instance.network().bus().usableBits(), used[choice.bin()]))
                            .plus(choice.shape().bits(), column);
                }
            }
        });
        frames.values().forEach(model::atMostZero);
    }

    public LinearModel model() {
        return model;
    }

    /** The packing of a solution, if offsets can be found for it. */
    public Optional<Packing> decode(double[] solution) {
        int[] bin = new int[start.placements().size()];
        int[] cycle = new int[bin.length];
        Map<Shape, Iterator<Integer>> waiting = new HashMap<>();
        itemsByShape.forEach((shape, items) -> waiting.put(shape, items.iterator()));
        columns.forEach((choice, column) -> {
            Iterator<Integer> items = requireNonNull(waiting.get(choice.shape()));
            for (long n = Math.round(solution[column]); n > 0 && items.hasNext(); n--) {
                int item = items.next();
                bin[item] = choice.bin();
                cycle[item] = choice.cycle();
            }
        });
        return waiting.values().stream().anyMatch(Iterator::hasNext)
                ? Optional.empty()
                : EcuPacker.packAt(instance, start.ecu(), bin, cycle);
    }
}
