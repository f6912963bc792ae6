package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.jspecify.annotations.Nullable;

/** Where each signal of a cluster is sent, by whom and to whom, gathered from its frame triggerings. */
final class Transmissions {
    /** One place of a signal. Its cycles may come from several frames. */
    record Place(String sender, Channel channel, int slot, int position, boolean bigEndian) {}

    /** Everything known of one signal. */
    static final class Usage {
        final Map<Place, Long> cycles = new LinkedHashMap<>();
        final Set<String> receivers = new LinkedHashSet<>();
        boolean isDynamic;
    }

    private static final int DEEPEST_NESTING = 2;

    private final Database database;
    private final int staticSlots;
    private final Path file;
    private final Source source;
    private final Map<String, Usage> bySignal = new HashMap<>();
    private final Set<String> dynamicFrames = new LinkedHashSet<>();
    private final Set<String> oddTimings = new LinkedHashSet<>();
    private final Set<String> multiplexed = new LinkedHashSet<>();

    Transmissions(Database database, Map<String, Channel> channels, int staticSlots, Path file, Source source) {
        this.database = database;
        this.staticSlots = staticSlots;
        this.file = file;
        this.source = source;
        channels.forEach((id, channel) -> requireNonNull(database.channels.get(id))
                .triggerings()
                .forEach(triggering -> add(channel, triggering)));
        mention(dynamicFrames, "frame(s) of the dynamic segment are not scheduled");
        mention(
                oddTimings,
                "frame(s) have a base cycle beyond their repetition, or a repetition that is no power of two, and are read as the nearest that is");
        mention(multiplexed, "multiplexed PDU(s) give each of their signals bits of its own");
    }

    @Nullable
    Usage of(String signal) {
        return bySignal.get(signal);
    }

    private void add(Channel channel, Database.Triggering triggering) {
        Database.Container frame = container(triggering.frame(), triggering);
        for (Database.Timing timing : frame == null ? List.<Database.Timing>of() : triggering.timings()) {
            String name = requireNonNull(frame).name();
            if (timing.slot() > staticSlots) {
                dynamicFrames.add(name + " (slot " + timing.slot() + ")");
            } else if (timing.baseCycle() >= timing.repetition() || Integer.bitCount(timing.repetition()) > 1) {
                oddTimings.add(name);
            }
            addContents(channel, triggering, timing, new Database.Nested(triggering.frame(), 0), 0);
        }
    }

    private void addContents(
            Channel channel, Database.Triggering triggering, Database.Timing timing, Database.Nested at, int depth) {
        Database.Container container = container(at.pdu(), triggering);
        if (container == null) {
            return;
        }
        if (container.multiplexed()) {
            multiplexed.add(container.name());
        }
        int period = Math.min(Limits.CYCLES, Integer.highestOneBit(timing.repetition()));
        List<String> senders = database.sendersByTriggering.getOrDefault(triggering.id(), List.of(""));
        for (Database.Carried carried : container.signals()) {
            if (!database.signals.containsKey(carried.signal())) {
                dangling(triggering, carried.signal());
            }
            Usage usage = bySignal.computeIfAbsent(carried.signal(), id -> new Usage());
            if (timing.slot() > staticSlots) {
                usage.isDynamic = true;
                continue;
            }
            usage.cycles.merge(
                    new Place(
                            senders.get(0),
                            channel,
                            timing.slot(),
                            at.position() + carried.position(),
                            carried.bigEndian()),
                    Cycles.of(period, timing.baseCycle() % period),
                    (a, b) -> a | b);
            for (Database.Port port : database.isOwn
                    ? List.<Database.Port>of()
                    : database.inputsByTriggering.getOrDefault(triggering.id(), List.of())) {
                if (takes(port, at.pdu(), carried)) {
                    usage.receivers.add(port.ecu());
                }
            }
        }
        for (Database.Nested nested : depth < DEEPEST_NESTING ? container.pdus() : List.<Database.Nested>of()) {
            addContents(
                    channel,
                    triggering,
                    timing,
                    new Database.Nested(nested.pdu(), at.position() + nested.position()),
                    depth + 1);
        }
    }

    private boolean takes(Database.Port port, String pdu, Database.Carried carried) {
        return (port.pduTriggerings().isEmpty() && port.signalInstances().isEmpty())
                || port.signalInstances().contains(carried.instance())
                || port.pduTriggerings().stream()
                        .anyMatch(triggering -> database.pduByTriggering
                                .getOrDefault(triggering, pdu)
                                .equals(pdu));
    }

    private Database.@Nullable Container container(String id, Database.Triggering triggering) {
        Database.Container container = database.containers.get(id);
        if (container == null) {
            dangling(triggering, id);
        }
        return container;
    }

    private void dangling(Database.Triggering triggering, String id) {
        source.problems()
                .add(
                        Location.line(file, triggering.line()),
                        "this frame triggering leads to " + Problems.quote(id) + ", which the file does not define",
                        "Export the database again, with its frames, PDUs and signals");
    }

    private void mention(Set<String> names, String what) {
        if (!names.isEmpty()) {
            source.notice(file + ": " + names.size() + " " + what + ": " + Problems.some(names));
        }
    }
}
