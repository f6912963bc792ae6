package org.flexslot.model.problem;

import java.util.List;

/**
 * What a search solves. The channels of a baseline's ECUs appear as pins in the network.
 *
 * @param keptKeySlots those of a baseline, which must stay; likewise the placements
 * @param keptEvents each stays if its id is still a dynamic one, and free
 */
public record Problem(
        Network network,
        Loose loose,
        List<KeySlot> keptKeySlots,
        List<Placement> kept,
        List<EventPlace> keptEvents,
        Occupancy occupancy) {
    public Problem {
        keptKeySlots = List.copyOf(keptKeySlots);
        kept = List.copyOf(kept);
        keptEvents = List.copyOf(keptEvents);
    }

    public Problem(Network network, List<KeySlot> keptKeySlots, List<Placement> kept) {
        this(network, Loose.NONE, keptKeySlots, kept, List.of(), Occupancy.NONE);
    }

    public static Problem of(Network network) {
        return new Problem(network, List.of(), List.of());
    }

    public boolean hasBaseline() {
        return !kept.isEmpty() || !keptKeySlots.isEmpty() || extendsABus();
    }

    /** Whether frames that are none of its transmissions are on the bus already. */
    public boolean extendsABus() {
        return network.bus().profile().isExistingBus();
    }

    /** The transmissions that come before the loose signals. */
    public int wholeCount() {
        return network.transmissions().size() - loose.count();
    }

    public boolean isLoose(int transmission) {
        return transmission >= wholeCount();
    }

    public Problem withNetwork(Network other) {
        return new Problem(other, loose, keptKeySlots, kept, keptEvents, occupancy);
    }

    public Problem withLoose(Loose other) {
        return new Problem(network, other, keptKeySlots, kept, keptEvents, occupancy);
    }

    public Problem keeping(List<KeySlot> keySlots, List<Placement> placements, List<EventPlace> events) {
        return new Problem(network, loose, keySlots, placements, events, occupancy);
    }

    public Problem around(Occupancy other) {
        return new Problem(network, loose, keptKeySlots, kept, keptEvents, other);
    }

    /** See {@link ProblemHash}. */
    public String contentHash() {
        return ProblemHash.of(this);
    }
}
