package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.StartUp;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.result.Result;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;

/** A result in words, the same in the terminal and in the report. */
public final class Summary {
    private final Result result;
    private final Network network;
    private final Schedule schedule;
    private final History history;

    public Summary(Result result) {
        this.result = result;
        this.network = result.network();
        this.schedule = result.schedule();
        history = new History(result);
    }

    /** Whether the bus works, and then how short it is. */
    public String headline() {
        int gap = result.slots() - result.bound().slots();
        String scope = scope().map(what -> " for " + what).orElse("");
        String length = slots(result.slots())
                + (gap == 0 ? ", proven optimal" : ", at most " + gap + " above the optimum")
                + scope;
        int stalled = result.stalledVariants();
        String start = stalled < network.variants().size()
                ? "start in " + stalled + " of " + network.variants().size() + " variants"
                : "start";
        if (result.extendsABus() && !result.timing().fits()) {
            return "Does not fit the existing bus: " + (gap > 0 ? "up to " : "")
                    + slots(result.slots() - result.timing().slotCapacity()) + " missing, beyond its "
                    + result.timing().slotCapacity();
        } else if (!result.timing().fits()) {
            return "Does not fit" + (stalled > 0 ? " and cannot " + start : "") + ": " + slots(result.slots())
                    + ", with room for " + result.timing().slotCapacity();
        } else if (!result.verdict().unmet().isEmpty()) {
            String troubles = Stream.concat(
                            stalled > 0 ? Stream.of("cannot " + start) : Stream.empty(),
                            result.verdict().unmet().stream()
                                    .map(Fault::rule)
                                    .filter(rule -> stalled == 0 || rule != Rule.P5)
                                    .distinct()
                                    .map(Summary::trouble))
                    .collect(Collectors.joining(", and "));
            return Character.toUpperCase(troubles.charAt(0)) + troubles.substring(1) + ": " + slots(result.slots());
        }
        String fit = result.extendsABus() ? "; it fits the existing bus" : "";
        return (stalled > 0 ? "Cannot " + start + ": " : "") + length + fit;
    }

    private static String trouble(Rule rule) {
        return switch (rule) {
            case P5 -> "too few cold-start nodes";
            case P6 -> "too few buffers";
            case P9 -> "events can be late";
            default -> "deadlines can be missed";
        };
    }

    /** What the bound holds for, unless it is any schedule. */
    private Optional<String> scope() {
        return switch (result.scope()) {
            case ANY -> Optional.empty();
            case BASELINE -> Optional.of("this baseline");
            case PERIODS -> Optional.of("these periods");
        };
    }

    /** What keeps a schedule of single signals from being deployed. */
    public Optional<String> obstacles() {
        return new Deployability(result).obstacles();
    }

    /** Where the lower bound comes from, and what it holds for. */
    public String proof() {
        LowerBound bound = result.bound();
        if (bound.slots() == 0) {
            return "The search ended before it had a lower bound.";
        }
        return switch (result.scope()) {
                    case ANY -> "No schedule";
                    case BASELINE -> "No schedule that keeps the baseline";
                    case PERIODS -> "No schedule with the periods that were taken for the deadlines";
                }
                + " has fewer than "
                + slots(bound.slots()) + ": "
                + (network.bus().singleChannel() && bound.source().speaksOfWirings()
                        ? "every sender needs the slots that its own signals fill, and every cold-start node a whole slot"
                        : bound.source().reason())
                + ".";
    }

    /** Labelled figures, in reading order. */
    public Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        int slots = result.slots();
        figures.put(
                "signals",
                result.signalCount() + " scheduled, "
                        + result.input().findings().skipped().size() + " not; "
                        + network.ecus().size() + " ECUs"
                        + (network.variants().size() > 1
                                ? ", " + network.variants().size() + " variants"
                                : ""));
        if (!result.input().findings().leftOut().isEmpty()) {
            figures.put("left out", result.input().findings().leftOut().size() + " message(s) or frame(s)");
        }
        FreeRoom room = new FreeRoom(result.bus());
        for (Channel channel :
                result.extendsABus() ? room.channels() : network.bus().channels()) {
            long ecus = result.bus().nodes().stream()
                    .filter(node -> node.role() != Role.GATEWAY
                            && node.wiring().orElseThrow().reaches(channel))
                    .count();
            figures.put(
                    "channel " + channel,
                    slots(result.extendsABus() ? room.length(channel) : schedule.length(channel)) + ", " + ecus
                            + " ECUs");
        }
        if (network.hasFastPdus() && !result.extendsABus()) {
            figures.put(
                    "slots in use",
                    schedule.slotsInUse(network.bus())
                            + (network.bus().singleChannel()
                                    ? ", of at least " + result.proof().singleChannelBound() + " that the senders need"
                                    : " on both channels together"));
        }
        if (!network.bus().singleChannel()) {
            figures.put(
                    result.extendsABus() ? "new gateway slots" : "gateway slots",
                    schedule.slotsOf(network.gateway(), Channel.A) + " on A, "
                            + schedule.slotsOf(network.gateway(), Channel.B) + " on B");
        }
        figures.put(
                "lower bound",
                slots(result.bound().slots()) + ", gap "
                        + (slots - result.bound().slots())
                        + " (for " + scope().orElse("any schedule") + ")");
        if (!network.bus().singleChannel() && result.proof().singleChannelBound() > 0) {
            figures.put(
                    "one channel",
                    "at least " + slots(result.proof().singleChannelBound())
                            + saving(result.proof().singleChannelBound()));
        }
        if (result.proof().slotsWithoutVariants() > 0) {
            figures.put(
                    "without variants",
                    "about " + slots(result.proof().slotsWithoutVariants()) + " for one schedule of all signals"
                            + saving(result.proof().slotsWithoutVariants()));
        }
        history.addFigures(figures);
        new Deployability(result).addFigures(figures);
        BusTiming timing = result.timing();
        figures.put(
                "static segment",
                timing.staticSegmentMicros() + " us, " + percent(timing.shareOfCycle()) + " of the "
                        + Timing.millis(network.bus().cycleMicros()) + " ms cycle (payload "
                        + 2 * network.bus().payloadWords() + " B, protocol "
                        + network.bus().protocol() + ")");
        figures.putAll(timeliness().figures());
        return figures;
    }

    /** What the user should know about the schedule itself. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (result.input().designs().isPayloadOpen()) {
            warnings.add("a payload of " + network.bus().payloadBits() / 8
                    + " bytes is taken, which did best of the "
                    + result.proof().payloadsScheduled() + " that were scheduled (--payload)");
        }
        StartUp.problem(result.bus())
                .ifPresent(problem -> warnings.add(problem
                        + (result.extendsABus()
                                ? " Its key slots stay as they are."
                                : network.bus().singleChannel()
                                        ? " Name the receivers of its signals."
                                        : " List two ECUs that every variant has in --common.")));
        history.changedParameters().ifPresent(warnings::add);
        history.overtakenFrames().ifPresent(warnings::add);
        List<Fault> inherited = result.verdict().inherited();
        if (!inherited.isEmpty()) {
            warnings.add("the existing bus breaks " + inherited.size() + " rule(s), and stays as it is: "
                    + Errors.some(inherited.stream().map(Fault::toString).toList()));
        }
        waitingImages().ifPresent(warnings::add);
        timeliness().waitingEvents().ifPresent(warnings::add);
        List<String> reordered = result.deployment().reorderedSignals();
        if (!reordered.isEmpty()) {
            warnings.add("the baseline keeps " + reordered.size()
                    + " signal(s) at bits that only the bus's byte order can express; FIBEX gives them that order: "
                    + Errors.some(reordered));
        }
        return warnings;
    }

    /** No bound knows of it, so the gap would otherwise look like a search that was too short. */
    private Optional<String> waitingImages() {
        int delay = network.bus().profile().gatewayDelayMicros();
        Set<Integer> used =
                schedule.placements().stream().map(Placement::slot).collect(Collectors.toCollection(HashSet::new));
        schedule.keySlots().forEach(key -> used.add(key.slot()));
        int highest = schedule.slots();
        long empty = IntStream.rangeClosed(1, highest)
                .filter(slot -> !used.contains(slot)
                        && Channel.BOTH.stream()
                                .noneMatch(channel -> network.bus().profile().isReserved(channel, slot)))
                .count();
        List<String> last = schedule.placements().stream()
                .filter(p -> p.isImage() && p.slot() == highest)
                .map(p -> network.transmission(p.transmission()).name())
                .toList();
        boolean isKept = result.comparison().isPresent();
        return empty > 1
                        && delay > 0
                        && !last.isEmpty()
                        && !(isKept && result.isOptimal())
                        && !result.extendsABus()
                        && !network.hasFastPdus()
                ? Optional.of(empty + " slot ids stay empty, since images that are due in their original's cycle wait "
                        + delay + " us for the gateway: " + Errors.some(last)
                        + ". A shorter --gateway-delay, wider windows, or their senders in --common would close that gap"
                        + (isKept ? ", and so may a message of its own for each signal that has a new receiver." : "."))
                : Optional.empty();
    }

    /** Why the schedule cannot be used as it is, and what would help. */
    public Optional<String> misfit() {
        return Stream.concat(tooLong().stream(), new Deployability(result).shortfalls().stream())
                .reduce((first, next) -> first + "\nAlso, " + next);
    }

    private Optional<String> tooLong() {
        BusTiming timing = result.timing();
        if (timing.fits()) {
            return Optional.empty();
        } else if (result.extendsABus()) {
            return Optional.of("the new traffic needs " + slots(result.slots()) + ", and the static segment has "
                    + timing.slotCapacity() + ". The export has the longer segment"
                    + (result.slots() > timing.cycleCapacity() ? ", which the cycle cannot hold" : "")
                    + ". Longer periods, or sending from ECUs that have room, would keep the bus as it is.");
        }
        String limit = timing.slotCapacity() < timing.cycleCapacity()
                ? "the static segment has " + timing.slotCapacity()
                : timing.slotCapacity() == Limits.SLOTS
                        ? "FlexRay has " + Limits.SLOTS + " slot ids"
                        : "the " + Timing.millis(network.bus().cycleMicros()) + " ms cycle holds "
                                + timing.slotCapacity() + " of this length";
        return Optional.of("the schedule takes " + slots(result.slots()) + ", but " + limit + ". What would help: "
                + (result.slots() <= timing.cycleCapacity() ? "--static-slots " + result.slots() + ", " : "")
                + (result.bound().slots() <= timing.slotCapacity() ? "a longer --time-limit, " : "")
                + "another --payload or more --common ECUs (flexslot advise tries both), "
                + (network.bus().protocol().sharesSlotsByCycle() ? "" : "--protocol 3.0, ") + "or longer periods.");
    }

    private Timeliness timeliness() {
        return new Timeliness(result.dynamic(), result.verdict().latencies());
    }

    private String saving(int other) {
        return other > result.slots() ? "; saving " + percent(1 - (double) result.slots() / other) : "; no saving";
    }

    static String slots(int count) {
        return count + (count == 1 ? " slot" : " slots");
    }

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }
}
