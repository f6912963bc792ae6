package org.flexslot.protocol;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.flexslot.solver.schedule.Packing;
import org.jspecify.annotations.Nullable;

/**
 * The packing of each ECU that last went over one link, so that the next task need only name it. Each end of the link
 * keeps one of these. If a message is lost the ends disagree, and later ones cannot be read until the sender forgets.
 */
public final class KnownPackings {
    private record Entry(long serial, Packing packing) {}

    /** A message names a packing that never arrived. */
    private static final class UnknownPackingException extends KryoException {
        private static final long serialVersionUID = 1;
    }

    private final Map<Integer, Entry> byEcu = new HashMap<>();

    /** From a random start, so that nothing left from another link passes for a packing of this one. */
    private long serial = new SplittableRandom().nextLong();

    /** Has every packing sent in full again. */
    public void forget() {
        byEcu.clear();
    }

    /** Whether reading failed for that reason. Kryo wraps what a serializer throws. */
    static boolean isUnknown(@Nullable Throwable failure) {
        return failure != null && (failure instanceof UnknownPackingException || isUnknown(failure.getCause()));
    }

    /** Takes how to write one in full. The link's packings are in Kryo's context for the message. */
    static Serializer<Packing> serializer(Serializer<Packing> inFull) {
        return new Serializer<>() {
            @Override
            public void write(Kryo kryo, Output output, Packing packing) {
                KnownPackings known = of(kryo);
                Entry last = known.byEcu.get(packing.ecu());
                boolean isNew = last == null || !last.packing().equals(packing);
                Entry entry = isNew ? new Entry(++known.serial, packing) : requireNonNull(last);
                known.byEcu.put(packing.ecu(), entry);
                output.writeVarInt(packing.ecu(), true);
                output.writeLong(entry.serial());
                output.writeBoolean(isNew);
                if (isNew) {
                    inFull.write(kryo, output, packing);
                }
            }

            @Override
            public Packing read(Kryo kryo, Input input, Class<? extends Packing> type) {
                Map<Integer, Entry> byEcu = of(kryo).byEcu;
                int ecu = input.readVarInt(true);
                long named = input.readLong();
                if (input.readBoolean()) {
                    byEcu.put(ecu, new Entry(named, inFull.read(kryo, input, type)));
                }
                Entry entry = byEcu.get(ecu);
                if (entry == null || entry.serial() != named) {
                    throw new UnknownPackingException();
                }
                return entry.packing();
            }
        };
    }

    @SuppressWarnings("unchecked") // Kryo's context has no types.
    void lendTo(Kryo kryo) {
        kryo.getGraphContext().put(KnownPackings.class, this);
    }

    @SuppressWarnings("unchecked")
    private static KnownPackings of(Kryo kryo) {
        return (KnownPackings) kryo.getGraphContext().get(KnownPackings.class);
    }
}
