package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.result.Result;

/** In words, what a schedule asks of the nodes, and what keeps it from being built. */
final class Deployability {
    private final Result result;
    private final Profile profile;
    private final List<BufferUse> buffers;

    Deployability(Result result) {
        this.result = result;
        profile = result.network().bus().profile();
        buffers = result.verdict().buffers();
    }

    void addFigures(Map<String, String> figures) {
        if (profile.hasPdus()) {
            figures.put(
                    result.input().events().pdus().isEmpty() ? "PDUs" : "cyclic PDUs",
                    result.bus().messages().size()
                            - result.input().events().pdus().size()
                            + (profile.updateBits()
                                    ? (result.extendsABus() ? ", each new one" : ", each") + " with an update bit"
                                    : ", without update bits"));
        }
        if (!result.network().bus().singleChannel() && (profile.hasPdus() || profile.gatewayDelayMicros() > 0)) {
            figures.put("gateway delay", profile.gatewayDelayMicros() + " us, assumed (--gateway-delay)");
        }
        if (profile.ecuDelayMicros() > 0) {
            figures.put("ECU delay", profile.ecuDelayMicros() + " us, in every latency (--ecu-delay)");
        }
        BufferUse reusing = Collections.max(buffers, Comparator.comparingInt(BufferUse::withReuse));
        BufferUse plain = Collections.max(buffers, Comparator.comparingInt(BufferUse::withoutReuse));
        figures.put(
                "buffers",
                "at most " + reusing.withReuse() + " with reuse (" + reusing.node() + "), " + plain.withoutReuse()
                        + " without (" + plain.node() + ")");
        if (profile.segment().slots() > 0) {
            Database bus = result.bus();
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
        } else if (result.extendsABus()) {
            return Optional.of("New signals get no PDUs or update bits of their own. Use --profile autosar for that.");
        }
        boolean forwards = result.schedule().placements().stream().anyMatch(Placement::isImage);
        int messages = result.input().database().messages().size();
        return Optional.of("Not for AUTOSAR ECUs as it is: "
                + (messages > 0 ? "messages do not stay whole" : "signals are not in PDUs")
                + ", there are no update bits"
                + (forwards && profile.gatewayDelayMicros() == 0 ? ", the gateway gets no time" : "")
                + ", and a node needs up to "
                + buffers.stream().mapToInt(BufferUse::withoutReuse).max().orElse(0)
                + " buffers. Use --profile autosar for that.");
    }

    /** The limits that the best schedule misses, each with a remedy. Only one that was tried is said to work. */
    List<String> shortfalls() {
        List<String> lines = new ArrayList<>();
        List<BufferUse> tooFew =
                buffers.stream().filter(use -> use.exceeds(profile)).toList();
        if (!tooFew.isEmpty()) {
            lines.add("no schedule was found within the buffers: "
                    + Errors.some(tooFew.stream()
                            .map(use -> use.node() + " needs " + use.needed(profile) + " and has "
                                    + result.bus().cluster().profile().buffers().of(use.node()))
                            .toList())
                    + result.verdict()
                            .remedy()
                            .map(remedy -> ". What would work: " + flags(remedy)
                                    + " (tried), with another schedule that has other needs")
                            .orElse("")
                    + ". What may help: " + (result.verdict().remedy().isEmpty() ? "more --buffers, " : "")
                    + (profile.buffers().reuse() ? "" : "--buffer-reuse yes, ")
                    + (result.extendsABus() || result.network().bus().payloadBits() == Limits.PAYLOAD_BITS
                            ? "a longer --time-limit."
                            : "a longer --payload or --time-limit."));
        }
        List<String> starters = unmet(Rule.P5);
        if (!starters.isEmpty()) {
            lines.add(Errors.some(starters)
                    + ". What may help: more --common ECUs that every variant has, or fewer --cold-start-nodes.");
        }
        if (!unmet(Rule.P9).isEmpty()) {
            lines.add(Timeliness.remedy(unmet(Rule.P9), result));
        }
        if (!unmet(Rule.P10).isEmpty()) {
            lines.add(Timeliness.remedyForDeadlines(unmet(Rule.P10), result));
        }
        return lines;
    }

    private String flags(Design remedy) {
        return "--buffers "
                + remedy.moreBuffers().stream()
                        .map(limit -> limit.node() + "=" + limit.buffers())
                        .collect(Collectors.joining(","))
                + (result.input().designs().isPayloadOpen() ? " --payload " + remedy.payloadBits() / 8 + "B" : "");
    }

    private List<String> unmet(Rule rule) {
        return result.verdict().unmet(rule).stream().map(Fault::message).toList();
    }
}
