package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.problem.Gap;

/** The bits of an existing frame that new traffic may take, as runs along the bus's byte order. */
final class FrameRoom {
    private final Database bus;
    private final Frame frame;
    private final boolean isBusBig;
    private final int size;

    /** The bits at its start that the network management vector takes. */
    private final int vectorBits;

    FrameRoom(Database bus, Frame frame, boolean hasPreamble) {
        vectorBits = hasPreamble
                ? 8
                        * (int) Math.min(
                                Limits.PAYLOAD_BITS,
                                bus.cluster()
                                        .number(ProtocolParameters.NM_VECTOR)
                                        .orElse(0))
                : 0;
        this.bus = bus;
        this.frame = frame;
        isBusBig = bus.cluster().bus().bigEndian();
        size = Math.min(8 * frame.bytes(), bus.cluster().payloadBits() & ~7);
    }

    /**
     * A new PDU takes what lies outside the old ones. A single signal needs whole bytes there, for a PDU of its own, or takes
     * the spare bits of an old one.
     *
     * @param mayGrow whether an old PDU may get further signals
     */
    List<Gap.Run> runs(Predicate<Pdu> mayGrow) {
        if (frame.pdus().stream()
                .anyMatch(held -> held.pdu().bytes() <= 0 || held.position() < 0 || held.position() % 8 != 0)) {
            return List.of();
        }
        BitSet free = new BitSet();
        free.set(0, size);
        free.andNot(inUse());
        BitSet outside = without(free, held -> true);
        List<Gap.Run> runs = new ArrayList<>();
        if (!bus.cluster().profile().hasPdus()) {
            for (int start = 0; start < size; start += 8) {
                outside.set(start, start + 8, outside.nextClearBit(start) >= start + 8);
            }
            frame.pdus().stream().filter(held -> mayGrow.test(held.pdu())).forEach(held -> {
                BitSet spare = without(free, other -> !other.equals(held));
                spare.clear(0, held.position());
                spare.clear(end(held), Math.max(end(held), size));
                addRuns(spare, runs);
            });
        }
        addRuns(outside, runs);
        runs.sort(Comparator.comparingInt(Gap.Run::offset));
        return runs;
    }

    private BitSet without(BitSet bits, Predicate<Frame.PduInstance> counts) {
        BitSet rest = (BitSet) bits.clone();
        frame.pdus().stream().filter(counts).forEach(held -> rest.clear(held.position(), end(held)));
        return rest;
    }

    /** The first bit after it. */
    static int end(Frame.PduInstance held) {
        return held.position() + 8 * held.pdu().bytes();
    }

    /** The vector, signals and update bits, also where a faulty bus has them outside their PDU. */
    private BitSet inUse() {
        BitSet used = new BitSet();
        used.set(0, vectorBits);
        for (Frame.PduInstance held : frame.pdus()) {
            held.pdu().groupUpdateBits().forEach(bit -> used.set(BitPositions.along(isBusBig, held.position() + bit)));
            if (held.updateBit() >= 0) {
                used.set(BitPositions.along(isBusBig, held.updateBit()));
            }
            held.pdu().signals().stream()
                    .filter(at -> at.position() >= 0)
                    .flatMapToInt(at -> at.bits(bus.signal(at.signal()).bits()).stream())
                    .forEach(bit -> used.set(BitPositions.along(isBusBig, held.position() + bit)));
        }
        return used;
    }

    private static void addRuns(BitSet bits, List<Gap.Run> runs) {
        for (int from = bits.nextSetBit(0); from >= 0; from = bits.nextSetBit(bits.nextClearBit(from))) {
            runs.add(new Gap.Run(from, bits.nextClearBit(from) - from));
        }
    }
}
