package org.flexslot.model.database;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/** Lists where the frames of a bus have their signals and PDUs. */
public final class FramePlaces {
    /** In place of a repetition, while the cycles of several frames are gathered. */
    private static final int MERGED = -1;

    private FramePlaces() {}

    /** Of the static segment. Takes the name under which images are listed. */
    public static Deployment of(Database bus, String gateway) {
        return of(bus, gateway, true);
    }

    public static Deployment dynamic(Database bus, String gateway) {
        return of(bus, gateway, false);
    }

    private static Deployment of(Database bus, String gateway, boolean isStatic) {
        Map<String, Integer> nodes = bus.nodeIndices();
        boolean busBig = bus.cluster().byteOrder() == Coding.ByteOrder.BIG;
        Map<SignalPlace, Long> signals = new LinkedHashMap<>();
        Map<PduPlace, Long> pdus = new LinkedHashMap<>();
        Map<SignalPlace, VariantSet> sentIn = new HashMap<>();
        int staticSlots = bus.cluster().staticSlots();
        for (Frame frame : bus.frames()) {
            Integer sender = nodes.get(frame.sender());
            for (FrameTiming timing : frame.timings().stream()
                    .filter(at -> sender != null && (at.slot() <= staticSlots) == isStatic)
                    .toList()) {
                int base = canMerge(timing) ? 0 : timing.baseCycle();
                int repetition = canMerge(timing) ? MERGED : timing.repetition();
                long cycles = canMerge(timing) ? Cycles.of(timing.repetition(), timing.baseCycle()) : 0;
                for (Frame.PduInstance held : frame.pdus()) {
                    boolean isImage = held.pdu().signals().stream()
                            .anyMatch(at -> !bus.signal(at.signal()).sender().equals(frame.sender()));
                    int updateBit = BitPositions.alongIfAny(busBig, held.updateBit());
                    pdus.merge(
                            new PduPlace(
                                    held.pdu(),
                                    isImage ? gateway : frame.sender(),
                                    frame.channel(),
                                    timing.slot(),
                                    base,
                                    repetition,
                                    held.position(),
                                    updateBit),
                            cycles,
                            (a, b) -> a | b);
                    for (SignalInstance at : held.pdu().signals()) {
                        Signal signal = bus.signal(at.signal());
                        boolean isForwarded = !signal.sender().equals(frame.sender());
                        int node =
                                isForwarded && !frame.sender().equals(gateway) ? nodes.size() : requireNonNull(sender);
                        SignalPlace place = new SignalPlace(
                                at.signal(),
                                node,
                                isForwarded,
                                frame.channel(),
                                timing.slot(),
                                base,
                                repetition,
                                held.position()
                                        + BitPositions.toOffset(busBig, at.bigEndian(), at.position(), signal.bits()),
                                at.bigEndian(),
                                bus.variantsOf(signal.variants()));
                        signals.merge(place, cycles, (a, b) -> a | b);
                        if (isForwarded && !frame.variants().isEmpty()) {
                            // An image is on the bus only where a receiver needs it.
                            sentIn.merge(place, frame.variants().intersection(place.variants()), VariantSet::union);
                        }
                    }
                }
            }
        }
        return new Deployment(bus, signalPlaces(signals, sentIn), pduPlaces(pdus), gateway);
    }

    /** Any other timing stays as it is: a repetition such as 5, an unknown one, or a base cycle outside of it. */
    private static boolean canMerge(FrameTiming at) {
        return Integer.bitCount(at.repetition()) == 1
                && at.repetition() <= Limits.CYCLES
                && at.baseCycle() >= 0
                && at.baseCycle() < at.repetition();
    }

    private static List<SignalPlace> signalPlaces(Map<SignalPlace, Long> signals, Map<SignalPlace, VariantSet> sentIn) {
        List<SignalPlace> places = new ArrayList<>();
        signals.forEach((p, cycles) -> timings(p.baseCycle(), p.repetition(), cycles)
                .forEach(at -> places.add(new SignalPlace(
                        p.signal(),
                        p.sender(),
                        p.isImage(),
                        p.channel(),
                        p.slot(),
                        at.baseCycle(),
                        at.repetition(),
                        p.offset(),
                        p.bigEndian(),
                        sentIn.getOrDefault(p, p.variants())))));
        places.sort(Comparator.comparingInt(SignalPlace::signal).thenComparing(SignalPlace::isImage));
        return places;
    }

    private static List<PduPlace> pduPlaces(Map<PduPlace, Long> pdus) {
        List<PduPlace> pduPlaces = new ArrayList<>();
        pdus.forEach((p, cycles) -> timings(p.baseCycle(), p.repetition(), cycles)
                .forEach(at -> pduPlaces.add(new PduPlace(
                        p.pdu(),
                        p.sender(),
                        p.channel(),
                        p.slot(),
                        at.baseCycle(),
                        at.repetition(),
                        p.offset(),
                        p.updateBit()))));
        return pduPlaces;
    }

    private static List<FrameTiming> timings(int baseCycle, int repetition, long cycles) {
        return repetition != MERGED
                ? List.of(new FrameTiming(0, baseCycle, repetition))
                : FrameTiming.covering(0, cycles);
    }
}
