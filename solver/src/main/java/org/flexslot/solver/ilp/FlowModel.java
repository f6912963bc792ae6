package org.flexslot.solver.ilp;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Route;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.Cliques;

/**
 * The fewest slots of one assignment, as a flow of slots through their fill levels. A slot takes its fast signals, splits
 * into its even and its odd cycles, takes slower ones, and so on. Under 3.0 a sender may also take up such a part of a
 * slot. Slots are only counted, never named, so the solver meets no symmetry.
 *
 * <p>It leaves out offsets and the order of slots, so its optimum is a bound. With a resolution below the longest period,
 * base cycles that are that far apart count as one, which makes the model smaller and the bound at times weaker.
 */
public final class FlowModel {

    /** Beyond this, HiGHS does not finish its root in seconds. */
    private static final int MOST_COLUMNS = 20_000;

    /** Routes that the model need not tell apart. A tie names the one transmission whose cycles it relates. */
    private record Shape(
            int sender, List<Channel> channels, int bits, int period, long classes, VariantSet variants, int tie) {}

    /** The slots, or parts of slots, of one period and class of base cycles that have this room left in each variant. */
    private record Level(int period, int cycleClass, List<Integer> room) {}

    private final Instance instance;
    private final Network network;
    private final int resolution;
    private final LinearModel model = new LinearModel();
    private final Map<Shape, Integer> counts = new LinkedHashMap<>();

    /** By channel and class, how many routes of the shape are there. */
    private final Map<Shape, Expression[][]> placed = new HashMap<>();

    /** By sender, channel and class of the finest resolution, the slots that it takes. */
    private final Expression[][][] taken;

    private FlowModel(Instance instance, int resolution) {
        this.instance = instance;
        this.resolution = resolution;
        network = instance.network();
        taken = new Expression[network.senders().size()][][];
        Arrays.setAll(taken, sender -> zeros());
    }

    /**
     * The model of all schedules with this assignment and a count of slots in this range. Empty if it is too large to be
     * of use.
     */
    public static Optional<LinearModel> of(
            Instance instance, Assignment assignment, int[] demand, int resolution, int least, int most) {
        FlowModel flow = new FlowModel(instance, resolution);
        flow.addShapes(Route.all(instance.network(), assignment));
        int[] keySlots = flow.addKeySlots();
        for (int sender = 0; sender < keySlots.length; sender++) {
            for (Channel channel : instance.network().bus().channels()) {
                flow.addSender(sender, channel, keySlots[sender]);
            }
            if (flow.model.columns().size() > MOST_COLUMNS) {
                return Optional.empty();
            }
        }
        flow.addDemands();
        flow.addCapacities(demand, flow.model.add(new LinearModel.Column(1, least, most, true, 0)));
        return Optional.of(flow.model.withoutStart());
    }

    private Expression[][] zeros() {
        Expression[][] zeros = new Expression[2][resolution];
        for (Expression[] row : zeros) {
            Arrays.setAll(row, cycleClass -> new Expression());
        }
        return zeros;
    }

    private void addShapes(List<Route> routes) {
        for (int r = 0; r < routes.size(); r++) {
            Route route = routes.get(r);
            Transmission sent = network.transmission(route.transmission());
            long classes = 0;
            for (int cycle = sent.firstCycle(); cycle < sent.endCycle(); cycle++) {
                classes |= 1L << cycle % resolution;
            }
            boolean isForwarded = routes.subList(r, Math.min(r + 2, routes.size())).stream()
                    .anyMatch(
                            next -> next.transmission() == route.transmission() && next.sender() == network.gateway());
            boolean isTied =
                    isForwarded && !sent.mayWrap() && sent.period() <= resolution && Long.bitCount(classes) > 1;
            Shape shape = new Shape(
                    route.sender(),
                    route.channels(),
                    sent.bits(),
                    sent.period(),
                    classes,
                    route.variants(),
                    isTied ? route.transmission() : -1);
            counts.merge(shape, 1, Integer::sum);
            placed.computeIfAbsent(shape, key -> zeros());
        }
    }

    /** Rules R9 and P5. Returns each sender's variable. */
    private int[] addKeySlots() {
        int[] columns = new int[network.senders().size()];
        Arrays.setAll(columns, sender -> count(network.canHaveKeySlot(sender) ? 1 : 0));
        Expression missing = new Expression().plus(network.syncEcus());
        Arrays.stream(instance.commonEcus()).forEach(ecu -> missing.plus(-1, columns[ecu]));
        model.atMostZero(missing);
        if (network.bus().singleChannel() || network.bus().profile().coldStartNodes() > 0) {
            for (int variant : network.allVariants().toArray()) {
                Expression toStart = new Expression().plus(network.coldStartNodes(variant));
                IntStream.range(0, columns.length)
                        .filter(sender -> network.ecu(sender).variants().contains(variant))
                        .forEach(sender -> toStart.plus(-1, columns[sender]));
                model.atMostZero(toStart);
            }
        }
        return columns;
    }

    private int count(double most) {
        return model.add(new LinearModel.Column(0, 0, most, true, 0));
    }

    private void addSender(int sender, Channel channel, int keySlot) {
        List<Shape> shapes = counts.keySet().stream()
                .filter(shape -> shape.sender() == sender
                        && (shape.channels().isEmpty() || shape.channels().contains(channel)))
                .sorted(Comparator.comparingInt(Shape::period).thenComparingInt(shape -> -shape.bits()))
                .toList();
        List<Integer> empty =
                Collections.nCopies(network.variants().size(), network.bus().usableBits());
        Map<Level, Expression> arriving = new LinkedHashMap<>();
        int period = 1;
        int first = 0;
        while (model.columns().size() <= MOST_COLUMNS) {
            int end = first;
            while (end < shapes.size() && shapes.get(end).period() == period) {
                end++;
            }
            Rooms rooms = rooms(shapes.subList(first, shapes.size()));
            Map<Level, Expression> left = new LinkedHashMap<>();
            arriving.forEach((level, slots) ->
                    at(left, level, rooms.useful(level.room())).plus(1, slots));
            if (period == 1 || (end > first && instance.sharesSlotsByCycle())) {
                for (int cycleClass = 0; cycleClass < Math.min(period, resolution); cycleClass++) {
                    int opened = open(sender, channel, period, cycleClass);
                    at(left, new Level(period, cycleClass, empty), rooms.useful(empty))
                            .plus(1, opened);
                    if (period == 1) {
                        model.atMostZero(new Expression().plus(1, keySlot).plus(-1, opened));
                    }
                }
            }
            shapes.subList(first, end).forEach(shape -> addArcs(shape, channel, left, rooms));
            if (end == shapes.size()) {
                left.values().forEach(slots -> model.atMostZero(new Expression().plus(-1, slots)));
                return;
            }
            arriving = split(left, period, shapes.get(end).period(), rooms(shapes.subList(end, shapes.size())));
            period = shapes.get(end).period();
            first = end;
        }
    }

    private Rooms rooms(List<Shape> toCome) {
        Rooms rooms = new Rooms(network.variants().size(), network.bus().usableBits());
        toCome.forEach(shape -> rooms.add(shape.bits(), shape.variants(), requireNonNull(counts.get(shape))));
        return rooms;
    }

    private static Expression at(Map<Level, Expression> levels, Level like, List<Integer> room) {
        return levels.computeIfAbsent(new Level(like.period(), like.cycleClass(), room), level -> new Expression());
    }

    private int open(int sender, Channel channel, int period, int cycleClass) {
        int opened = count(LinearModel.INFINITY);
        for (int finest = cycleClass; finest < resolution; finest += period) {
            taken[sender][channel.index()][finest].plus(Math.min(1, (double) resolution / period), opened);
        }
        return opened;
    }

    /** Lets each level reached so far take the shape, as many times in a row as there are such routes. */
    private void addArcs(Shape shape, Channel channel, Map<Level, Expression> left, Rooms rooms) {
        int count = requireNonNull(counts.get(shape));
        Set<Level> done = new HashSet<>();
        for (int times = 0;
                times < count && done.size() < left.size() && model.columns().size() <= MOST_COLUMNS;
                times++) {
            for (Level level : List.copyOf(left.keySet())) {
                if (done.add(level) && (shape.classes() >> level.cycleClass() & 1) != 0) {
                    rooms.after(level.room(), shape.bits(), shape.variants()).ifPresent(room -> {
                        int arc = count(count);
                        at(left, level, level.room()).plus(-1, arc);
                        at(left, level, room).plus(1, arc);
                        requireNonNull(placed.get(shape))[channel.index()][level.cycleClass()].plus(1, arc);
                    });
                }
            }
        }
    }

    /** What is left at each level goes on in every part of the longer period. */
    private Map<Level, Expression> split(Map<Level, Expression> left, int period, int longer, Rooms rooms) {
        Map<Level, Expression> arriving = new LinkedHashMap<>();
        left.forEach((level, slots) -> {
            model.atMostZero(new Expression().plus(-1, slots));
            for (int cycle = level.cycleClass(); cycle < level.cycleClass() + longer; cycle += period) {
                if (rooms.holdsAny(level.room())) {
                    at(arriving, new Level(longer, cycle % Math.min(longer, resolution), level.room()), level.room())
                            .plus(1, slots);
                }
            }
        });
        return arriving;
    }

    /** Every route is sent: twins in the same cycles (R5), and an image in no earlier cycle than its original (R4). */
    private void addDemands() {
        Map<Integer, Expression[]> originals = new HashMap<>();
        counts.forEach((shape, count) -> {
            Expression[][] where = requireNonNull(placed.get(shape));
            Expression missing =
                    new Expression().plus(count * Math.max(1, shape.channels().size()));
            for (int cycleClass = 0; cycleClass < resolution; cycleClass++) {
                missing.plus(-1, where[0][cycleClass]).plus(-1, where[1][cycleClass]);
                if (shape.channels().size() == 2) {
                    model.zero(new Expression().plus(1, where[0][cycleClass]).plus(-1, where[1][cycleClass]));
                }
            }
            model.zero(missing);
            if (shape.tie() >= 0) {
                Expression[] own = where[shape.channels().get(0).index()];
                Expression[] original = originals.putIfAbsent(shape.tie(), own);
                Expression ahead = new Expression();
                for (int cycle = 0; original != null && cycle < shape.period() - 1; cycle++) {
                    model.atMostZero(
                            new Expression().plus(1, ahead.plus(1, own[cycle]).plus(-1, original[cycle])));
                }
            }
        });
    }

    /** Rule R8: rivals take different slots. */
    private void addCapacities(int[] demand, int slots) {
        for (BitSet clique : Cliques.of(network, demand)) {
            for (Channel channel : network.bus().channels()) {
                for (int cycleClass = 0; cycleClass < (instance.sharesSlotsByCycle() ? resolution : 1); cycleClass++) {
                    Expression excess = new Expression()
                            .plus(-1, slots)
                            .plus(1, taken[network.gateway()][channel.index()][cycleClass]);
                    for (int ecu : clique.stream().toArray()) {
                        excess.plus(1, taken[ecu][channel.index()][cycleClass]);
                    }
                    model.atMostZero(excess);
                }
            }
        }
    }
}
