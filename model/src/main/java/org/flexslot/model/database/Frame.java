package org.flexslot.model.database;

import java.util.List;
import java.util.function.UnaryOperator;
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
        VariantSet variants) {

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
        return new Frame(name, bytes, kind, channel, timings, sender, readers, others, variants);
    }

    public Frame readAlsoBy(List<String> nodes) {
        return new Frame(
                name,
                bytes,
                kind,
                channel,
                timings,
                sender,
                Stream.concat(readers.stream(), nodes.stream()).distinct().toList(),
                pdus,
                variants);
    }
}
