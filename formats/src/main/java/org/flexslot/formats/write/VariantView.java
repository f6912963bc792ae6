package org.flexslot.formats.write;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.result.Result;

/** A bus as the export of one variant has it. */
final class VariantView {
    private final Database bus;
    private final int variant;
    private final Set<String> stated;
    private final IdentityHashMap<Pdu, Pdu> views = new IdentityHashMap<>();

    private VariantView(Result result, int variant) {
        bus = result.bus();
        this.variant = variant;
        stated = result.input().database().messages().stream().map(Pdu::name).collect(Collectors.toSet());
    }

    /**
     * Signals of different variants may share the bits of a PDU, so a PDU lists only those that the variant has. A message of the
     * input stays whole, if it can.
     */
    static Database of(Result result, int variant) {
        Database bus = result.bus();
        if (bus.variants().size() < 2 || !result.network().bus().profile().hasPdus()) {
            return bus;
        }
        VariantView view = new VariantView(result, variant);
        return new Database(
                bus.cluster(),
                bus.variants(),
                bus.nodes(),
                bus.signals(),
                bus.messages().stream()
                        .filter(pdu -> pdu.signals().isEmpty()
                                || !view.of(pdu).signals().isEmpty())
                        .map(view::of)
                        .toList(),
                bus.framesIn(variant).stream()
                        .map(frame -> frame.withPdus(view::of))
                        .toList());
    }

    private Pdu of(Pdu whole) {
        return views.computeIfAbsent(whole, pdu -> {
            Set<Integer> selectors = pdu.signals().stream()
                    .flatMap(at -> at.selection().stream())
                    .map(SignalInstance.Selection::selector)
                    .collect(Collectors.toSet());
            List<SignalInstance> present = pdu.signals().stream()
                    .filter(at -> isPresent(at) || selectors.contains(at.signal()))
                    .toList();
            return present.size() == pdu.signals().size() || (stated.contains(pdu.name()) && !sharesBits(pdu))
                    ? pdu
                    : pdu.holding(present);
        });
    }

    private boolean isPresent(SignalInstance instance) {
        return Database.includes(bus.signal(instance.signal()).variants(), variant);
    }

    private boolean sharesBits(Pdu pdu) {
        List<SignalInstance> instances = pdu.signals();
        List<BitSet> bits = instances.stream()
                .map(at -> at.bits(bus.signal(at.signal()).bits()))
                .toList();
        return IntStream.range(0, bits.size())
                .anyMatch(i -> IntStream.range(0, i)
                        .anyMatch(j -> bits.get(i).intersects(bits.get(j))
                                && !pdu.areExclusive(instances.get(i), instances.get(j))));
    }
}
