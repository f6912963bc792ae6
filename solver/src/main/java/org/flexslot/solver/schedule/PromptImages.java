package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;

/** Lets images follow their originals sooner, by reordering the cycles of each slot and by exchanging PDUs of one sender and shape. No frame changes its layout. */
final class PromptImages {

    /** Like PDUs that each is tried in exchange with, to bring an image forward. */
    private static final int REACH = 48;

    private static final int PASSES = 3;

    private record Shape(int sender, Channel channel, int bits, int period, VariantSet variants) {}

    private final Instance instance;
    private final Network network;
    private final PlacementTable placements;

    private PromptImages(Instance instance, Schedule schedule) {
        this.instance = instance;
        network = instance.network();
        placements = new PlacementTable(network);
        schedule.placements().forEach(placements::put);
    }

    static Schedule of(Instance instance, Schedule schedule) {
        PromptImages images = new PromptImages(instance, schedule);
        Network network = instance.network();
        Map<Shape, List<Integer>> alike = new LinkedHashMap<>();
        for (Placement p : schedule.placements()) {
            Transmission sent = network.transmission(p.transmission());
            if (sent.copies() == 1 && !network.ecu(p.sender()).isCommon()) {
                Shape shape = new Shape(
                        p.sender(),
                        p.channel(),
                        sent.bits(),
                        sent.period(),
                        network.variantsOf(p, schedule.assignment()));
                alike.computeIfAbsent(shape, key -> new ArrayList<>()).add(p.transmission());
            }
        }
        for (int pass = 0; pass < PASSES; pass++) {
            images.reorderCycles();
            alike.forEach((shape, group) -> {
                for (int i = 0; i < group.size(); i++) {
                    for (int j = Math.max(0, i - REACH); j < i; j++) {
                        images.swapIfSooner(group.get(i), group.get(j), shape.channel());
                    }
                }
            });
        }
        return schedule.withPlacements(images.placements.toList());
    }

    private void reorderCycles() {
        Map<Integer, List<Placement>> slots = new TreeMap<>();
        for (Placement p : placements.toList()) {
            slots.computeIfAbsent(2 * p.slot() + p.channel().index(), slot -> new ArrayList<>())
                    .add(p);
        }
        slots.values().stream()
                .filter(slot -> slot.stream().anyMatch(p -> lag(p) > 0))
                .forEachOrdered(slot -> CycleTree.reorder(
                        slot, p -> network.transmission(p.transmission()).period(), this::lag, placements::put));
    }

    private void swapIfSooner(int first, int second, Channel channel) {
        Placement one = requireNonNull(placements.get(first, channel));
        Placement two = requireNonNull(placements.get(second, channel));
        if (lag(one.inPlaceOf(two)) + lag(two.inPlaceOf(one)) < lag(one) + lag(two) - 1) {
            placements.put(one.inPlaceOf(two));
            placements.put(two.inPlaceOf(one));
        }
    }

    /** 0 without an image, and infinite where it would break a rule. */
    private double lag(Placement p) {
        Transmission sent = network.transmission(p.transmission());
        Placement opposite = placements.opposite(p);
        if (p.cycle() < sent.firstCycle() || p.cycle() >= sent.endCycle()) {
            return Double.POSITIVE_INFINITY;
        } else if (opposite == null) {
            return 0;
        } else if (!p.isImage() && !opposite.isImage()) {
            return sent.faultTolerant() && p.cycle() != opposite.cycle() ? Double.POSITIVE_INFINITY : 0;
        }
        Placement original = p.isImage() ? opposite : p;
        Placement image = p.isImage() ? p : opposite;
        return instance.imageOrder().holds(sent, original, image)
                ? instance.imageOrder().lag(sent, original, image)
                : Double.POSITIVE_INFINITY;
    }
}
