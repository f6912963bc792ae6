package org.flexslot.model.database;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;

/**
 * A frame with its triggering on one channel. One that is sent on both channels is two of these, of one name.
 *
 * @param bytes 0 if not stated
 * @param sender empty if none is stated
 * @param readers the nodes that have an input port for it
 */
public record Frame(
        String name,
        int bytes,
        String kind,
        Channel channel,
        List<FrameTiming> timings,
        String sender,
        List<String> readers,
        List<PduInstance> pdus,
        VariantSet variants,
        Set<Flag> flags) {

    /** Settings that only another tool's frames have. */
    public enum Flag {
        /** The payload starts with the network management vector, or in the dynamic segment with a message id. */
        PREAMBLE,
        /** Its length may vary from one transmission to the next. */
        DYNAMIC_LENGTH,
        /** Its PDUs are mapped in big-endian order. That changes how a file numbers them, and no bit on the bus. */
        BIG_ENDIAN_PDUS
    }

    /** Without any flag. */
    public Frame(
            String name,
            int bytes,
            String kind,
            Channel channel,
            List<FrameTiming> timings,
            String sender,
            List<String> readers,
            List<PduInstance> pdus,
            VariantSet variants) {
        this(name, bytes, kind, channel, timings, sender, readers, pdus, variants, Set.of());
    }

    public boolean has(Flag flag) {
        return flags.contains(flag);
    }

    public Frame sentAt(List<FrameTiming> others) {
        return new Frame(name, bytes, kind, channel, others, sender, readers, pdus, variants, flags);
    }

    /** A PDU's first bit in the frame, and its update bit or {@link SignalInstance#NONE}. */
    public record PduInstance(Pdu pdu, int position, int updateBit) {}

    /** The same frame with each PDU replaced. */
    public Frame withPdus(UnaryOperator<Pdu> replacement) {
        List<PduInstance> replaced = pdus.stream()
                .map(held -> new PduInstance(replacement.apply(held.pdu()), held.position(), held.updateBit()))
                .toList();
        return holding(replaced);
    }

    public boolean hasSignals() {
        return pdus.stream().anyMatch(held -> !held.pdu().signals().isEmpty());
    }

    public Frame holding(List<PduInstance> others) {
        return new Frame(name, bytes, kind, channel, timings, sender, readers, others, variants, flags);
    }

    public Frame readBy(List<String> nodes) {
        return new Frame(name, bytes, kind, channel, timings, sender, nodes, pdus, variants, flags);
    }

    public Frame readAlsoBy(List<String> nodes) {
        return readBy(Stream.concat(readers.stream(), nodes.stream()).distinct().toList());
    }

    /** By their index in the database. */
    public IntStream signals() {
        return pdus.stream().flatMap(held -> held.pdu().signals().stream()).mapToInt(SignalInstance::signal);
    }
}
