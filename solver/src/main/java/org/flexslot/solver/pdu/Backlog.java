package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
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

    private static final Kind[] KINDS = Kind.values();
    private static final int LEVELS = 1 + Integer.numberOfTrailingZeros(Limits.CYCLES);

    private final Instance instance;
    private final List<SignalQueue> queues = new ArrayList<>();

    Backlog(Instance instance, Load load, double chance, SplittableRandom random) {
        this.instance = instance;
        List<List<Item>> lists = Stream.<List<Item>>generate(ArrayList::new)
                .limit((long) LEVELS * KINDS.length)
                .toList();
        load.onward()
                .forEach(signal -> lists.get(index(
                                signal.period(), signal.source().mayWrap() ? Kind.ONWARD : Kind.ONWARD_IN_A_WINDOW))
                        .add(signal));
        load.staying()
                .forEach(signal ->
                        lists.get(index(signal.period(), Kind.STAYING)).add(signal));
        // Some room is lost in PDUs, so not all that was dealt to this channel fits.
        double kept = chance == 0 ? 0.8 : random.nextDouble();
        load.dealt()
                .forEach(signal -> lists.get(
                                index(signal.period(), random.nextDouble() < kept ? Kind.STAYING : Kind.SPARE))
                        .add(signal));
        load.spare()
                .forEach(signal -> lists.get(index(signal.period(), Kind.SPARE)).add(signal));
        lists.forEach(signals -> queues.add(new SignalQueue(signals, signal -> 3 * chance * random.nextDouble())));
    }

    private static int index(int period, Kind kind) {
        return Integer.numberOfTrailingZeros(period) * KINDS.length + kind.ordinal();
    }

    SignalQueue of(int period, Kind kind) {
        return queues.get(index(period, kind));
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
