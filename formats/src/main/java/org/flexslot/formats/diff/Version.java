package org.flexslot.formats.diff;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexslot.formats.extend.Unread;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.result.Result;

/** One side of a comparison: a network, and how much of it its file can state. */
public final class Version {
    final Database bus;
    final Baseline.Detail detail;
    private final Supplier<List<Deployment>> segments;

    /** Present for FIBEX and ARXML. */
    final Optional<Unread> unread;

    private Version(
            Database bus, Baseline.Detail detail, Supplier<List<Deployment>> segments, Optional<Unread> unread) {
        this.unread = unread;
        this.bus = bus;
        this.detail = detail;
        this.segments = segments;
    }

    private static Version of(Database bus, Baseline.Detail detail) {
        return new Version(
                bus, detail, () -> List.of(FramePlaces.of(bus, ""), FramePlaces.dynamic(bus, "")), Optional.empty());
    }

    public static Version of(Database database) {
        return of(database, Baseline.Detail.FRAMES);
    }

    public static Version of(Baseline baseline) {
        return of(baseline.bus(), baseline.detail());
    }

    public static Version of(Result result) {
        return new Version(
                result.bus(),
                Baseline.Detail.FRAMES,
                () -> List.of(result.deployment(), result.dynamic()),
                Optional.empty());
    }

    public Version with(Unread rest) {
        return new Version(bus, detail, segments, Optional.of(rest));
    }

    /** The places of the static segment, and those of the dynamic one. */
    List<Deployment> segments() {
        return segments.get();
    }

    boolean hasSchedule() {
        return !bus.frames().isEmpty();
    }

    Set<Aspect> aspects() {
        Set<Aspect> aspects = EnumSet.allOf(Aspect.class);
        if (!hasSchedule()) {
            aspects.removeAll(Aspect.OF_A_SCHEDULE);
            return aspects;
        }
        aspects.remove(Aspect.WISH);
        if (detail != Baseline.Detail.FRAMES) {
            aspects.removeAll(List.of(
                    Aspect.TIMING, Aspect.DEADLINE, Aspect.CODING, Aspect.GROUPING, Aspect.PARAMETER, Aspect.FRAME));
            boolean hasPdus = bus.cluster().profile().hasPdus();
            if (!hasPdus) {
                aspects.removeAll(List.of(Aspect.PDU, Aspect.LAYOUT, Aspect.MULTIPLEX));
            }
            if (detail == Baseline.Detail.PLACES) {
                aspects.removeAll(List.of(Aspect.RECEIVER, Aspect.MULTIPLEX));
                aspects.removeIf(aspect -> aspect == Aspect.EVENT_PLACE && !hasPdus);
            }
        }
        return aspects;
    }

    /** The index of the variant that the other is the export of, if this has that and more. */
    OptionalInt soleVariantOf(Version other) {
        List<String> sole = other.bus.variants();
        return sole.size() != 1
                        || bus.variants().size() < 2
                        || !other.hasSchedule()
                        || other.detail != Baseline.Detail.FRAMES
                ? OptionalInt.empty()
                : IntStream.range(0, bus.variants().size())
                        .filter(v -> bus.variants().get(v).equalsIgnoreCase(sole.get(0)))
                        .findFirst();
    }

    /** As the export of one variant would have it. */
    Version in(int variant) {
        int[] kept = IntStream.range(0, bus.signals().size())
                .filter(s -> Database.includes(bus.signal(s).variants(), variant))
                .toArray();
        IdentityHashMap<Pdu, Pdu> views = new IdentityHashMap<>();
        UnaryOperator<Pdu> view = whole -> views.computeIfAbsent(
                whole,
                pdu -> pdu.holding(pdu.signals().stream()
                                .filter(at -> Arrays.binarySearch(kept, at.signal()) >= 0)
                                .map(at -> at.selection()
                                                .filter(when -> Arrays.binarySearch(kept, when.selector()) < 0)
                                                .isPresent()
                                        ? new SignalInstance(
                                                at.signal(),
                                                at.position(),
                                                at.bigEndian(),
                                                at.updateBit(),
                                                Optional.empty())
                                        : at)
                                .toList())
                        .renumbered(signal -> Arrays.binarySearch(kept, signal)));
        return of(
                new Database(
                        bus.cluster(),
                        List.of(bus.variants().get(variant)),
                        bus.nodes().stream()
                                .filter(node -> Database.includes(node.variants(), variant))
                                .toList(),
                        Arrays.stream(kept).mapToObj(bus::signal).toList(),
                        bus.messages().stream()
                                .filter(pdu -> pdu.signals().isEmpty()
                                        || !view.apply(pdu).signals().isEmpty())
                                .map(view)
                                .toList(),
                        bus.framesIn(variant).stream()
                                .map(frame -> frame.withPdus(view))
                                .toList()),
                detail);
    }
}
