package org.flexslot.model.database;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;

/**
 * An ECU, or the gateway.
 *
 * @param listed whether it is on the bus even if it has no cyclic signal
 * @param variants those in which it is said to be fitted, beyond those in which it sends
 * @param wiring its channels, if the bus has a schedule; likewise its key slot and its controller's parameters
 */
public record Node(
        String name,
        Role role,
        boolean listed,
        VariantSet variants,
        Optional<Wiring> wiring,
        Optional<KeySlotUse> keySlot,
        Map<String, String> parameters,
        String comment) {

    /** The slot of a node's sync frames. A cold-start node also starts the bus with them. */
    public record KeySlotUse(int slot, boolean coldStart) {}

    /** A node of which only the name is known. */
    public static Node named(String name) {
        return new Node(name, Role.FREE, false, VariantSet.NONE, Optional.empty(), Optional.empty(), Map.of(), "");
    }

    /** Lists the node. */
    public Node withRole(Role newRole) {
        return new Node(name, newRole, true, variants, wiring, keySlot, parameters, comment);
    }

    /** Lists the node. */
    public Node fittedIn(VariantSet more) {
        return new Node(name, role, true, variants.union(more), wiring, keySlot, parameters, comment);
    }

    public Node withParameters(Map<String, String> changed) {
        return new Node(name, role, listed, variants, wiring, keySlot, changed, comment);
    }

    /** Empty unless its controller states it. */
    public Optional<Integer> parameter(String key) {
        return ProtocolParameters.number(parameters, key).stream()
                .mapToObj(value -> (int) Math.min(value, 1e9))
                .findFirst();
    }

    /** Every slot that its controller claims: that of its sync frames, one without them, and a second. */
    public IntStream claimedSlots() {
        return Stream.of(
                        keySlot.map(KeySlotUse::slot),
                        parameter(ProtocolParameters.PLAIN_KEY_SLOT),
                        parameter(ProtocolParameters.SECOND_KEY_SLOT))
                .flatMap(Optional::stream)
                .mapToInt(slot -> slot)
                .filter(slot -> slot > 0);
    }

    public boolean wakes(Channel channel) {
        return parameters.getOrDefault(ProtocolParameters.WAKE_UP_CHANNEL, "").contains(channel.name());
    }

    /** Its parameters as a new node beside it takes them: without its key slots and its part in waking the bus. */
    public Map<String, String> sharedParameters() {
        Map<String, String> shared = new LinkedHashMap<>(parameters);
        List.of(
                        ProtocolParameters.WAKE_UP_CHANNEL,
                        ProtocolParameters.PLAIN_KEY_SLOT,
                        ProtocolParameters.SECOND_KEY_SLOT,
                        ProtocolParameters.TWO_KEY_SLOTS)
                .forEach(shared::remove);
        shared.computeIfPresent(ProtocolParameters.KEY_SLOT_ONLY, (name, value) -> "false");
        return shared;
    }

    public Node withComment(String text) {
        return new Node(name, role, listed, variants, wiring, keySlot, parameters, text);
    }

    /** What two files say of one node. Where they differ, this one holds. */
    public Node mergedWith(Node other) {
        return new Node(
                name,
                role == Role.FREE ? other.role : role,
                listed || other.listed,
                variants.union(other.variants),
                wiring.or(() -> other.wiring),
                keySlot.or(() -> other.keySlot),
                parameters.isEmpty() ? other.parameters : parameters,
                comment.isEmpty() ? other.comment : comment);
    }
}
