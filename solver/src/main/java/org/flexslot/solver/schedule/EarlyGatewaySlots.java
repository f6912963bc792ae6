package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.pdu.PduCut;

/**
 * An image that is sent in every cycle must come the gateway's delay after its original, or else before it, with the value of the
 * cycle before. In a short segment only that is possible, so the gateway takes low slots for those.
 */
final class EarlyGatewaySlots {
    private EarlyGatewaySlots() {}

    static boolean isInEveryCycle(Transmission sent) {
        return sent.mayWrap() && sent.period() == 1 && sent.copies() == 1;
    }

    static void claim(PartialSchedule partial, Channel channel, SplittableRandom random) {
        Instance instance = partial.instance();
        Network network = instance.network();
        List<Item> images = new ArrayList<>();
        Map<Integer, List<Transmission>> looseBySender = new TreeMap<>();
        BitSet senders = new BitSet();
        for (int s = 0; s < network.transmissions().size(); s++) {
            Transmission sent = network.transmission(s);
            VariantSet needed = isInEveryCycle(sent)
                            && partial.placement(s, channel.other()) == null
                            && partial.assignment().of(sent.sender()) == Wiring.only(channel.other())
                    ? network.neededOn(channel, sent, partial.assignment())
                    : VariantSet.NONE;
            if (!needed.isEmpty()) {
                senders.set(sent.sender());
                if (instance.problem().isLoose(s)) {
                    looseBySender
                            .computeIfAbsent(sent.sender(), sender -> new ArrayList<>())
                            .add(sent);
                } else {
                    images.add(Item.imageFrom(instance, s, needed, 0));
                }
            }
        }
        looseBySender.values().forEach(signals -> images.addAll(standIns(partial, channel, signals)));
        AvailableSlots slots = partial.owners().sequence(List.of(channel), network.gateway());
        Bins bins = partial.binsAround(
                slots,
                images,
                partial.placedIn(slots, network.gateway(), List.of(channel)),
                p -> slots.binOf(p.slot()));
        Packer.pack(bins, 0, 0, random);
        int last = 0;
        for (int i = 0; i < images.size(); i++) {
            partial.owners().claim(channel, slots.slot(bins.bin(i)), network.gateway(), Cycles.ALL);
            last = Math.max(last, slots.slot(bins.bin(i)));
        }
        if (instance.problem().hasBaseline()) {
            // The senders have slots already, so only these originals keep out of them.
            partial.keepEarlyOriginalsAbove(channel.other(), last);
            return;
        }
        for (int sender : senders.stream().toArray()) {
            if (partial.placementsOf(sender).isEmpty()) {
                partial.owners().keepAbove(sender, last);
            }
        }
    }

    /** Loose signals have no PDUs yet, and those can be cut to fit. Pieces of a quarter frame pack about as well. */
    private static List<Item> standIns(PartialSchedule partial, Channel channel, List<Transmission> signals) {
        Network network = partial.instance().network();
        int pieceBytes = Math.max(1, network.bus().usableBits() / 8 / 4);
        List<Item> pieces = new ArrayList<>();
        for (int bytes = (signals.stream().mapToInt(Transmission::paddedBits).sum() + 7) / 8;
                bytes > 0;
                bytes -= pieceBytes) {
            Transmission pdu = Grouping.carrier("", Math.min(bytes, pieceBytes), signals);
            pieces.add(
                    Item.of(partial.instance(), PduCut.NEW, pdu, network.neededOn(channel, pdu, partial.assignment())));
        }
        return pieces;
    }
}
