package org.flexslot.formats.source;

import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Coding;
import org.flexslot.model.VariantSet;

/**
 * A signal as a file states it, before the bus is known.
 *
 * @param message the message or frame that carries it; empty if the format has none
 * @param sender empty if it has none
 * @param variants empty if it is in all
 */
public record RawSignal(
        String name,
        String message,
        String sender,
        List<String> receivers,
        int bits,
        Timing timing,
        boolean faultTolerant,
        VariantSet variants,
        Coding coding,
        Location where) {
    /**
     * Times in microseconds.
     *
     * @param period 0 if the signal is not cyclic
     */
    public record Timing(long period, long release, long deadline) {
        public static final long NO_DEADLINE = Long.MAX_VALUE;

        public static Timing every(long period) {
            return new Timing(period, 0, NO_DEADLINE);
        }
    }

    public RawSignal withName(String newName) {
        return new RawSignal(newName, message, sender, receivers, bits, timing, faultTolerant, variants, coding, where);
    }

    /** Whether the other is this signal stated again, perhaps with other receivers or variants. */
    public boolean isRestatedBy(RawSignal other) {
        return message.equals(other.message)
                && sender.equals(other.sender)
                && bits == other.bits
                && timing.equals(other.timing)
                && faultTolerant == other.faultTolerant;
    }

    public RawSignal mergedWith(RawSignal other) {
        boolean inAll = variants.isEmpty() || other.variants.isEmpty();
        return new RawSignal(
                name,
                message,
                sender,
                Stream.concat(receivers.stream(), other.receivers.stream())
                        .distinct()
                        .toList(),
                bits,
                timing,
                faultTolerant,
                inAll ? VariantSet.NONE : variants.union(other.variants),
                coding,
                where);
    }
}
