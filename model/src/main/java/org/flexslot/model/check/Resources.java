package org.flexslot.model.check;

import java.util.List;
import java.util.Set;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;

/** What a profile asks of the nodes and the segment: rules P5 to P7. */
final class Resources {
    private final Match match;
    private final Profile profile;
    private final Set<Fault> faults;

    Resources(Match match, Set<Fault> faults) {
        this.match = match;
        this.profile = match.settings.profile();
        this.faults = faults;
    }

    void check() {
        if (profile.coldStartNodes() > 0) {
            match.variants().forEach(this::checkColdStart);
        }
        if (profile.buffers().areLimited()) {
            for (BufferUse use : match.buffers()) {
                if (use.exceeds(profile)) {
                    faults.add(Fault.of(
                            Rule.P6,
                            use.node(),
                            "needs " + use.needed(profile) + " message buffers, and has "
                                    + profile.buffers().of(use.node())));
                }
            }
        }
        if (!profile.segment().reserved().isEmpty()) {
            for (Frame frame : match.bus.frames()) {
                frame.timings().stream()
                        .filter(timing -> profile.isReserved(frame.channel(), timing.slot()))
                        .forEach(timing -> faults.add(Fault.of(
                                Rule.P7,
                                frame.sender(),
                                "sends in the reserved slot " + frame.channel() + timing.slot())));
            }
        }
    }

    private void checkColdStart(Match.Variant variant) {
        List<Node> nodes = match.bus.nodes().stream()
                .filter(node -> node.wiring().isPresent() && Database.includes(node.variants(), variant.onBus()))
                .toList();
        long starters = nodes.stream()
                .filter(node -> node.keySlot()
                        .filter(Node.KeySlotUse::coldStart)
                        .filter(key -> match.framesIn(variant).stream()
                                        .filter(frame -> frame.sender().equals(node.name())
                                                && frame.timings().stream()
                                                        .anyMatch(timing -> timing.slot() == key.slot()))
                                        .map(Frame::channel)
                                        .distinct()
                                        .count()
                                >= match.settings.channels().size())
                        .isPresent())
                .count();
        int wanted = Math.min(profile.coldStartNodes(), nodes.size());
        if (starters < wanted) {
            faults.add(new Fault(
                    Rule.P5,
                    match.bus.variants().isEmpty() ? "" : match.bus.variants().get(variant.onBus()),
                    (match.bus.variants().isEmpty()
                                    ? "the bus"
                                    : "the variant " + match.bus.variants().get(variant.onBus()))
                            + " has " + starters + " cold-start node(s), and needs " + wanted));
        }
    }
}
