package org.flexslot.solver.baseline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.dynamic.Minislots;

/** Lengthens the static segment of an existing bus at the cost of its dynamic one, whose frames keep their order. */
final class SegmentGrowth {

    private SegmentGrowth() {}

    static Database to(int slots, Database bus) {
        int before = bus.cluster().staticSlots();
        if (slots <= before) {
            return bus;
        }
        Map<String, String> parameters = new LinkedHashMap<>(bus.cluster().parameters());
        long needed = (slots - before) * number(parameters, ProtocolParameters.STATIC_SLOT);
        long minislot = number(parameters, ProtocolParameters.MINISLOT);
        long lost = Minislots.of(bus.cluster())
                .map(was -> was.count()
                        - was.after(slots, bus.cluster().slotMicros()).count())
                .orElse(0);
        add(parameters, ProtocolParameters.STATIC_SLOTS, slots - before);
        add(parameters, ProtocolParameters.MINISLOTS, -lost);
        add(parameters, ProtocolParameters.IDLE_TIME, lost * minislot - needed);
        List<Node> nodes = bus.nodes().stream()
                .map(node -> {
                    Map<String, String> own = new LinkedHashMap<>(node.parameters());
                    add(own, ProtocolParameters.LATEST_TX, -lost);
                    return node.withParameters(own);
                })
                .toList();
        List<Frame> frames = bus.frames().stream()
                .map(frame -> frame.sentAt(frame.timings().stream()
                        .map(at -> at.slot() <= before
                                ? at
                                : new FrameTiming(at.slot() + slots - before, at.baseCycle(), at.repetition()))
                        .toList()))
                .toList();
        return bus.withCluster(Cluster.of(
                        bus.cluster().name(), bus.cluster().bus(), bus.cluster().gateway(), parameters))
                .withNodes(nodes)
                .withFrames(frames);
    }

    private static long number(Map<String, String> parameters, String name) {
        return (long) ProtocolParameters.number(parameters, name).orElse(0);
    }

    private static void add(Map<String, String> parameters, String name, long change) {
        long value = Math.max(0, number(parameters, name) + change);
        parameters.computeIfPresent(name, (key, old) -> change == 0 ? old : Long.toString(value));
    }
}
