package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Item;

/** The loose signals of a {@link Load} that one try has not put into PDUs yet, by period and kind. */
final class Backlog {
    /** Signals of one period and kind can share a PDU at no cost. A PDU may also take those of later kinds along. */
    enum Kind {
        /** The image of a PDU with a window has less choice, so other signals keep out of those. */
        ONWARD_IN_A_WINDOW,
        ONWARD,
        STAYING,
        SPARE;

        boolean goesOn() {
            return this == ONWARD_IN_A_WINDOW || this == ONWARD;
        }
    }

    private record Batch(int period, Kind kind) {}

    /** Some room is lost in PDUs, so only this share of what was dealt to the channel is sure to fit. */
    private static final double USUALLY_KEPT = 0.8;
    /** In variants; see {@link SignalQueue}. */
    private static final double MOST_NOISE = 3;

    private final Instance instance;
    private final Map<Batch, SignalQueue> queues = new HashMap<>();
    private final SignalQueue none = new SignalQueue(List.of(), signal -> 0);

    /** Takes a {@link CutStyle#chance}. */
    Backlog(Instance instance, Load load, double chance, SplittableRandom random) {
        this.instance = instance;
        Map<Batch, List<Item>> lists = new LinkedHashMap<>();
        BiConsumer<Item, Kind> add =
                (signal, kind) -> lists.computeIfAbsent(new Batch(signal.period(), kind), key -> new ArrayList<>())
                        .add(signal);
        load.onward()
                .forEach(signal ->
                        add.accept(signal, signal.source().mayWrap() ? Kind.ONWARD : Kind.ONWARD_IN_A_WINDOW));
        load.staying().forEach(signal -> add.accept(signal, Kind.STAYING));
        double kept = chance == 0 ? USUALLY_KEPT : random.nextDouble();
        load.dealt().forEach(signal -> add.accept(signal, random.nextDouble() < kept ? Kind.STAYING : Kind.SPARE));
        load.spare().forEach(signal -> add.accept(signal, Kind.SPARE));
        lists.forEach((key, signals) ->
                queues.put(key, new SignalQueue(signals, signal -> MOST_NOISE * chance * random.nextDouble())));
    }

    SignalQueue of(int period, Kind kind) {
        return queues.getOrDefault(new Batch(period, kind), none);
    }

    /** Lets signals that need no other channel join a PDU that goes on. It costs room there, and saves a PDU here. */
    int addStaying(PduDraft pdu, int period) {
        return of(period, Kind.STAYING).fill(pdu, signal -> signal.source().mayWrap());
    }

    /**
     * Fills what the PDU's bytes leave free with signals that are slower, or need fewer channels. They ride along for nothing.
     * Returns how many it has looked at.
     *
     * @param sparesSender whether the sender's room comes before the other channel's
     */
    int fillLastByte(PduDraft pdu, int period, Kind kind, boolean sparesSender) {
        pdu.stopGrowing();
        return (sparesSender && kind.goesOn() ? addStaying(pdu, period) : 0)
                + addRiders(
                        pdu,
                        period,
                        kind,
                        kind.goesOn()
                                ? List.of(Kind.ONWARD, Kind.STAYING, Kind.SPARE)
                                : List.of(Kind.STAYING, Kind.SPARE));
    }

    /** Gives a PDU of this period and kind the signals of those kinds that fit, the fastest first. */
    int addRiders(PduDraft pdu, int period, Kind kind, List<Kind> riders) {
        Network network = instance.network();
        VariantSet variants = pdu.variants();
        // A PDU that is too fast for the gateway must not get signals that some wiring would send through it.
        boolean leavesTime =
                instance.imageOrder().leavesTime(pdu.signals().get(0).source());
        Predicate<Item> canRide = signal -> signal.source().mayWrap()
                && (!kind.goesOn() || variants.containsAll(signal.source().variants()))
                && (leavesTime || !network.mayCross(signal.source()));
        int probes = 0;
        for (Kind rider : riders) {
            for (int slower = rider == kind ? 2 * period : period;
                    slower <= Limits.CYCLES && pdu.mostFree() > 0;
                    slower *= 2) {
                probes += of(slower, rider).topUp(pdu, canRide);
            }
        }
        return probes;
    }

    /** In bits per 64 cycles. */
    long spareVolume() {
        long volume = 0;
        for (int period = 1; period <= Limits.CYCLES; period *= 2) {
            volume += 8L * of(period, Kind.SPARE).bytesLeft() * (Limits.CYCLES / period);
        }
        return volume;
    }
}
