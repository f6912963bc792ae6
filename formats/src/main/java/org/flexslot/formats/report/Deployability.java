package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexslot.model.Profile;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.problem.Placement;

/** In words, what a schedule asks of the nodes, and what keeps it from being built. */
final class Deployability {
    private final Solved solved;
    private final Profile profile;
    private final List<BufferUse> buffers;

    Deployability(Solved solved) {
        this.solved = solved;
        profile = solved.network().bus().profile();
        buffers = solved.buffers();
    }

    void addFigures(Map<String, String> figures) {
        if (profile.hasPdus()) {
            figures.put(
                    solved.input().events().pdus().isEmpty() ? "PDUs" : "cyclic PDUs",
                    solved.deployment().database().messages().size()
                            - solved.input().events().pdus().size()
                            + (profile.updateBits()
                                    ? (solved.existing().isPresent() ? ", each new one" : ", each")
                                            + " with an update bit"
                                    : ", without update bits"));
        }
        if (!solved.network().bus().singleChannel() && (profile.hasPdus() || profile.gatewayDelayMicros() > 0)) {
            figures.put("gateway delay", profile.gatewayDelayMicros() + " us, assumed (--gateway-delay)");
        }
        BufferUse reusing = Collections.max(buffers, Comparator.comparingInt(BufferUse::withReuse));
        BufferUse plain = Collections.max(buffers, Comparator.comparingInt(BufferUse::withoutReuse));
        figures.put(
                "buffers",
                "at most " + reusing.withReuse() + " with reuse (" + reusing.node() + "), " + plain.withoutReuse()
                        + " without (" + plain.node() + ")");
        if (profile.segment().slots() > 0) {
            Database bus = solved.deployment().database();
            FreeRoom room = new FreeRoom(bus);
            figures.put(
                    "free slots",
                    room.channels().stream()
                                    .map(channel -> room.slots(channel) + " on " + channel)
                                    .collect(Collectors.joining(", "))
                            + ", of " + bus.cluster().staticSlots());
            List<FreeRoom.OfEcu> byEcu = room.byEcu();
            room.channels()
                    .forEach(channel -> figures.put(
                            "free bytes/s on " + channel,
                            byEcu.stream()
                                    .filter(free -> free.channel() == channel)
                                    .map(free -> free.ecu() + " " + free.bytesPerSecond())
                                    .collect(Collectors.joining(", "))));
        }
    }

    /** One line, unless the schedule is made of PDUs. */
    Optional<String> obstacles() {
        if (profile.hasPdus()) {
            return Optional.empty();
        } else if (solved.existing().isPresent()) {
            return Optional.of("New signals get no PDUs or update bits of their own. Use --profile autosar for that.");
        }
        boolean forwards = solved.schedule().placements().stream().anyMatch(Placement::isImage);
        int messages = solved.input().database().messages().size();
        return Optional.of("Not for AUTOSAR ECUs as it is: "
                + (messages > 0 ? "messages do not stay whole" : "signals are not in PDUs")
                + ", there are no update bits"
                + (forwards && profile.gatewayDelayMicros() == 0 ? ", the gateway gets no time" : "")
                + ", and a node needs up to "
                + buffers.stream().mapToInt(BufferUse::withoutReuse).max().orElse(0)
                + " buffers. Use --profile autosar for that.");
    }

    /** The limits that the best schedule misses, each with what would work. */
    List<String> shortfalls() {
        List<String> lines = new ArrayList<>();
        List<BufferUse> tooFew = buffers.stream()
                .filter(use -> use.needed(profile) > profile.buffers().of(use.node()))
                .toList();
        if (!tooFew.isEmpty()) {
            int most =
                    tooFew.stream().mapToInt(use -> use.needed(profile)).max().orElse(0);
            lines.add("no schedule was found within the buffers: "
                    + Errors.some(tooFew.stream()
                            .map(use -> use.node() + " needs " + use.needed(profile) + " and has "
                                    + profile.buffers().of(use.node()))
                            .toList())
                    + ". What would work: --buffers "
                    + (tooFew.size() == 1 || !profile.buffers().listed().isEmpty()
                            ? tooFew.stream()
                                    .map(use -> use.node() + "=" + use.needed(profile))
                                    .collect(Collectors.joining(","))
                            : most)
                    + ". A longer --payload" + (profile.buffers().reuse() ? "" : " or --buffer-reuse yes")
                    + " may too.");
        }
        List<String> starters = unmet(Rule.P5);
        if (!starters.isEmpty()) {
            lines.add(Errors.some(starters)
                    + ". What would work: more --common ECUs that every variant has, or fewer --cold-start-nodes.");
        }
        if (!unmet(Rule.P9).isEmpty()) {
            lines.add(Timeliness.remedy(unmet(Rule.P9), solved));
        }
        return lines;
    }

    private List<String> unmet(Rule rule) {
        return solved.unmet().stream()
                .filter(fault -> fault.rule() == rule)
                .map(Fault::message)
                .toList();
    }
}
