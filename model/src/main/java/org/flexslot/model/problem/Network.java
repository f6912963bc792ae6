package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;

/** Everything there is to schedule. A network without variants has a single one. */
public record Network(Bus bus, String gateway, List<String> variants, List<Ecu> ecus, List<Transmission> signals) {
    /** The name of the only variant of a network whose input names none. */
    public static final String SOLE_VARIANT = "all";

    public Network {
        variants = List.copyOf(variants);
        ecus = List.copyOf(ecus);
        signals = List.copyOf(signals);
    }

    public Ecu ecu(int index) {
        return ecus.get(index);
    }

    public Transmission signal(int index) {
        return signals.get(index);
    }

    public VariantSet allVariants() {
        return VariantSet.firstN(variants.size());
    }

    /** The name of an ECU or of {@link Placement#GATEWAY}. */
    public String senderName(int sender) {
        return sender == Placement.GATEWAY ? gateway : ecu(sender).name();
    }

    /** The variants in which an ECU or {@link Placement#GATEWAY} is fitted. */
    public VariantSet presence(int sender) {
        return sender == Placement.GATEWAY ? allVariants() : ecu(sender).variants();
    }

    /** The variants in which a one-port receiver on the channel needs the signal. */
    public VariantSet neededOn(Channel channel, Transmission signal, Assignment assignment) {
        VariantSet present = VariantSet.NONE;
        Wiring wiring = Wiring.only(channel);
        List<Integer> receivers = signal.receivers();
        for (int i = 0; i < receivers.size(); i++) {
            int receiver = receivers.get(i);
            if (assignment.of(receiver) == wiring) {
                present = ecu(receiver).variants().union(present);
            }
        }
        return signal.variants().intersection(present);
    }

    /** The variants in which a placement is on the bus: an image only where it is needed. */
    public VariantSet variantsOf(Placement placement, Assignment assignment) {
        Transmission signal = signal(placement.signal());
        return placement.isImage() ? neededOn(placement.channel(), signal, assignment) : signal.variants();
    }

    /** How many of these key slots belong to ECUs that the variant has. */
    public int syncEcus(List<KeySlot> keySlots, int variant) {
        return (int) keySlots.stream()
                .filter(key -> ecu(key.ecu()).variants().contains(variant))
                .count();
    }

    /** Whether the input names variants. */
    public boolean hasVariants() {
        return !variants.equals(List.of(SOLE_VARIANT));
    }

    public List<String> variantNames(VariantSet set) {
        return Arrays.stream(set.toArray()).mapToObj(variants::get).toList();
    }

    public Network withBus(Bus newBus) {
        return new Network(newBus, gateway, variants, ecus, signals);
    }

    public Network withRole(int ecu, Ecu.Role role) {
        List<Ecu> changed = new ArrayList<>(ecus);
        changed.set(ecu, ecu(ecu).withRole(role));
        return withEcus(changed);
    }

    public Network withEcus(List<Ecu> newEcus) {
        return new Network(bus, gateway, variants, newEcus, signals);
    }

    /** The same signals as one car that has them all. */
    public Network withoutVariants() {
        VariantSet only = VariantSet.of(0);
        return new Network(
                bus,
                gateway,
                List.of(SOLE_VARIANT),
                ecus.stream().map(ecu -> new Ecu(ecu.name(), ecu.role(), only)).toList(),
                signals.stream().map(signal -> signal.withVariants(only)).toList());
    }
}
