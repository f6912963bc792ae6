package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.VariantSet;

/** Who has which id of the dynamic segment in which cycles. Frames that share no variant may share those too. */
public final class IdTable {
    private record Claim(long cycles, VariantSet variants) {}

    private final List<Map<Integer, List<Claim>>> claims = List.of(new HashMap<>(), new HashMap<>());
    private final BitSet[] full = {new BitSet(), new BitSet()};
    private final VariantSet allVariants;

    /** Starts with the frames that the bus has already. */
    public IdTable(DynamicSegment segment, VariantSet allVariants) {
        this.allVariants = allVariants;
        segment.existingSlots()
                .forEach(slot -> claim(
                        slot.channel(), segment.minislots().staticSlots() + slot.index(), slot.cycles(), allVariants));
    }

    /** The cycles in which something of these variants has the id. */
    public long taken(Channel channel, int id, VariantSet variants) {
        long taken = 0;
        for (Claim claim : claims.get(channel.index()).getOrDefault(id, List.of())) {
            taken |= claim.variants().intersects(variants) ? claim.cycles() : 0;
        }
        return taken;
    }

    /** The first id from this one on that is not taken in all cycles and variants. */
    public int nextWithRoom(Channel channel, int from) {
        return full[channel.index()].nextClearBit(from);
    }

    public void claim(Channel channel, int id, long cycles, VariantSet variants) {
        List<Claim> ofId = claims.get(channel.index()).computeIfAbsent(id, key -> new ArrayList<>());
        ofId.add(new Claim(cycles, variants));
        long inAllVariants = 0;
        for (Claim each : ofId) {
            inAllVariants |= each.variants().equals(allVariants) ? each.cycles() : 0;
        }
        full[channel.index()].set(id, inAllVariants == Cycles.ALL);
    }
}
