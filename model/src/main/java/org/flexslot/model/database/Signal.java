package org.flexslot.model.database;

import java.util.List;
import org.flexslot.model.Profile;
import org.flexslot.model.VariantSet;

/**
 * A value that one node sends to others.
 *
 * @param sender empty if none is stated
 */
public record Signal(
        String name,
        String sender,
        List<String> receivers,
        int bits,
        Timing timing,
        boolean faultTolerant,
        VariantSet variants,
        Coding coding,
        String comment,
        Location where) {

    /** Whether it belongs in the static segment, and can be put there. */
    public boolean isSchedulable() {
        return timing.isCyclic() && !sender.isEmpty();
    }

    /** Whether it belongs in the dynamic segment, and can be put there. */
    public boolean isEvent() {
        return !timing.isCyclic() && timing.period() != Timing.UNKNOWN && !sender.isEmpty();
    }

    /** Whether a profile gives it a place in either segment. */
    public boolean isScheduledUnder(Profile profile) {
        return isSchedulable() || (isEvent() && profile.schedulesEvents());
    }

    public Signal withName(String newName) {
        return new Signal(newName, sender, receivers, bits, timing, faultTolerant, variants, coding, comment, where);
    }

    public Signal withReceivers(List<String> nodes) {
        return new Signal(name, sender, nodes, bits, timing, faultTolerant, variants, coding, comment, where);
    }

    public Signal withTiming(Timing other) {
        return new Signal(name, sender, receivers, bits, other, faultTolerant, variants, coding, comment, where);
    }

    public Signal withCoding(Coding other) {
        return new Signal(name, sender, receivers, bits, timing, faultTolerant, variants, other, comment, where);
    }
}
