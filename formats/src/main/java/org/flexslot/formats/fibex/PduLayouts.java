package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.SignalInstance;

/** The signals of each PDU, with those of a multiplexer's parts brought up into it. */
final class PduLayouts {
    private static final int DEEPEST_NESTING = 8;

    /**
     * A signal in a PDU.
     *
     * @param instances the ids by which a port may name it, and {@code pdus} those of the PDUs that hold it
     * @param selector the id of the signal that switches it, for these codes; empty if it is always there
     */
    record Placed(
            FibexFile.Instance instance,
            List<String> instances,
            List<String> pdus,
            String selector,
            List<Long> codes) {}

    private final FibexFile fibex;
    private final BiConsumer<String, String> onDangling;
    private final Map<String, List<Placed>> layouts = new HashMap<>();

    /** Takes what to do with the name of a container, and an id in it that the file does not define. */
    PduLayouts(FibexFile fibex, BiConsumer<String, String> onDangling) {
        this.fibex = fibex;
        this.onDangling = onDangling;
    }

    /** A frame of FIBEX 2.0 holds signals itself, and is then its own PDU. */
    List<FibexFile.Nested> pdusOf(String frame) {
        FibexFile.Container container = requireNonNull(fibex.containers.get(frame));
        if (!container.signals().isEmpty() || container.selector().isPresent()) {
            return List.of(new FibexFile.Nested(frame, 0, SignalInstance.NONE, OptionalLong.empty()));
        }
        return container.pdus().stream()
                .filter(nested -> isDefined(container, nested.pdu(), fibex.containers))
                .toList();
    }

    List<Placed> of(String pdu) {
        return of(pdu, 0);
    }

    private List<Placed> of(String pdu, int depth) {
        List<Placed> known = layouts.get(pdu);
        if (known != null) {
            return known;
        }
        FibexFile.Container container = requireNonNull(fibex.containers.get(pdu));
        List<String> path = List.of(pdu);
        List<Placed> placed = new ArrayList<>();
        for (FibexFile.Instance instance : container.signals()) {
            if (isDefined(container, instance.signal(), fibex.signals)) {
                placed.add(new Placed(instance, List.of(instance.id()), path, "", List.of()));
            }
        }
        // Entered first, so that a PDU which holds itself ends here.
        layouts.put(pdu, List.of());
        if (depth < DEEPEST_NESTING && !container.pdus().isEmpty()) {
            placed = withParts(pdu, container, placed, depth);
        }
        layouts.put(pdu, placed);
        return placed;
    }

    private List<Placed> withParts(String pdu, FibexFile.Container container, List<Placed> own, int depth) {
        Map<FibexFile.Nested, List<Placed>> parts = new LinkedHashMap<>();
        for (FibexFile.Nested part : container.pdus()) {
            if (isDefined(container, part.pdu(), fibex.containers)) {
                parts.put(
                        part,
                        of(part.pdu(), depth + 1).stream()
                                .map(inner -> within(pdu, inner, part.position()))
                                .toList());
            }
        }
        List<Placed> all = new ArrayList<>(own);
        String selector = container
                .selector()
                .map(found -> selector(pdu, found, parts.values(), all))
                .orElse("");
        parts.forEach((part, contents) -> contents.forEach(inner -> {
            boolean isSwitched =
                    part.switchCode().isPresent() && inner.selector().isEmpty() && !selector.isEmpty();
            all.add(
                    isSwitched
                            ? new Placed(
                                    inner.instance(),
                                    inner.instances(),
                                    inner.pdus(),
                                    selector,
                                    List.of(part.switchCode().getAsLong()))
                            : inner);
        }));
        long pages = parts.keySet().stream()
                .filter(part -> part.switchCode().isPresent())
                .count();
        Map<List<Object>, Placed> merged = new LinkedHashMap<>();
        all.forEach(each -> merged.merge(
                List.of(each.instance().signal(), each.instance().position(), each.selector()),
                each,
                PduLayouts::union));
        // A selector that every page repeats is always there.
        return merged.values().stream()
                .map(each -> each.instance().signal().equals(each.selector())
                                && each.codes().size() == pages
                        ? new Placed(each.instance(), each.instances(), each.pdus(), "", List.of())
                        : each)
                .toList();
    }

    /** Returns the id of the signal at the switch's bits. If the file has none there, one is made of the switch. */
    private String selector(String pdu, FibexFile.Switch selector, Collection<List<Placed>> parts, List<Placed> own) {
        Optional<Placed> stated = Stream.concat(own.stream(), parts.stream().flatMap(List::stream))
                .filter(each -> each.instance().position() == selector.position()
                        && each.selector().isEmpty())
                .findFirst();
        if (stated.isPresent()) {
            return stated.get().instance().signal();
        }
        String id = "switch " + selector.id() + " of " + pdu;
        fibex.codings.put(id, new FibexFile.Coded(selector.bits(), false, Coding.RAW));
        fibex.signals.put(id, new FibexFile.Described(selector.name(), id, "", "", Map.of(), selector.line()));
        own.add(new Placed(
                new FibexFile.Instance(id, id, selector.position(), selector.bigEndian(), SignalInstance.NONE),
                List.of(id),
                List.of(pdu),
                "",
                List.of()));
        return id;
    }

    private static Placed within(String pdu, Placed inner, int position) {
        FibexFile.Instance was = inner.instance();
        IntUnaryOperator moved = bit -> bit == SignalInstance.NONE ? bit : bit + position;
        return new Placed(
                new FibexFile.Instance(
                        was.id(),
                        was.signal(),
                        moved.applyAsInt(was.position()),
                        was.bigEndian(),
                        moved.applyAsInt(was.updateBit())),
                inner.instances(),
                joined(inner.pdus(), List.of(pdu)),
                inner.selector(),
                inner.codes());
    }

    private static Placed union(Placed a, Placed b) {
        return new Placed(
                a.instance(),
                joined(a.instances(), b.instances()),
                joined(a.pdus(), b.pdus()),
                a.selector(),
                joined(a.codes(), b.codes()).stream().sorted().toList());
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }

    private boolean isDefined(FibexFile.Container in, String id, Map<String, ?> definitions) {
        if (!definitions.containsKey(id)) {
            onDangling.accept(in.name(), id);
        }
        return definitions.containsKey(id);
    }
}
