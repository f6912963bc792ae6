package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.check.BusChange;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.StartUp;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;

/** A result in words, the same in the terminal and in the report. */
public final class Summary {
    private final Solved solved;
    private final Network network;
    private final Schedule schedule;

    public Summary(Solved solved) {
        this.solved = solved;
        this.network = solved.network();
        this.schedule = solved.schedule();
    }

    /** Whether the bus works, and then how short it is. */
    public String headline() {
        int gap = solved.slots() - solved.bound().slots();
        String scope = scope().map(what -> " for " + what).orElse("");
        String length = slots(solved.slots())
                + (gap == 0 ? ", proven optimal" : ", at most " + gap + " above the optimum")
                + scope;
        int stalled = StartUp.stalled(solved.deployment().database()).size();
        String start = stalled < network.variants().size()
                ? "start in " + stalled + " of " + network.variants().size() + " variants"
                : "start";
        if (solved.existing().isPresent() && !solved.timing().fits()) {
            return "Does not fit the existing bus: " + (gap > 0 ? "up to " : "")
                    + slots(solved.slots() - solved.timing().slotCapacity()) + " missing, beyond its "
                    + solved.timing().slotCapacity();
        } else if (!solved.timing().fits()) {
            return "Does not fit" + (stalled > 0 ? " and cannot " + start : "") + ": " + slots(solved.slots())
                    + ", with room for " + solved.timing().slotCapacity();
        } else if (stalled == 0 && !solved.unmet().isEmpty()) {
            return switch (solved.unmet().get(0).rule()) {
                        case P5 -> "Too few cold-start nodes: ";
                        case P6 -> "Too few buffers: ";
                        default -> "Events can be late: ";
                    }
                    + length;
        }
        String fit = solved.existing().isPresent() ? "; it fits the existing bus" : "";
        return (stalled > 0 ? "Cannot " + start + ": " : "") + length + fit;
    }

    /** What the bound holds for, unless it is any schedule. */
    private Optional<String> scope() {
        return Stream.concat(
                        solved.moves().stream().map(moves -> "this baseline"),
                        Stream.of("these PDUs")
                                .filter(words -> solved.input().pdus().formed()))
                .reduce((a, b) -> a + " and " + b);
    }

    /** What keeps a schedule of single signals from being deployed. */
    public Optional<String> obstacles() {
        return new Deployability(solved).obstacles();
    }

    /** Where the lower bound comes from, and what it holds for. */
    public String proof() {
        LowerBound bound = solved.bound();
        if (bound.slots() == 0) {
            return "The search ended before it had a lower bound.";
        }
        return (solved.moves().isPresent() ? "No schedule that keeps the baseline" : "No schedule") + " has fewer than "
                + slots(bound.slots()) + ": "
                + (network.bus().singleChannel()
                                && bound.source() != LowerBound.Source.BASELINE
                                && bound.source() != LowerBound.Source.SPACING
                        ? "every sender needs the slots that its own signals fill, and every cold-start node a whole slot"
                        : bound.source().reason())
                + "."
                + (solved.input().pdus().formed()
                        ? " That holds for the PDUs as flexslot formed them; another grouping of the signals might take fewer."
                        : "");
    }

    /** Labelled figures, in reading order. */
    public Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        int slots = solved.slots();
        figures.put(
                "signals",
                solved.signalCount() + " scheduled, "
                        + solved.input().findings().skipped().size() + " not; "
                        + network.ecus().size() + " ECUs"
                        + (network.variants().size() > 1
                                ? ", " + network.variants().size() + " variants"
                                : ""));
        FreeRoom room = new FreeRoom(solved.deployment().database());
        for (Channel channel :
                solved.existing().isPresent() ? room.channels() : network.bus().channels()) {
            long ecus = solved.deployment().database().nodes().stream()
                    .filter(node -> node.role() != Role.GATEWAY
                            && node.wiring().orElseThrow().reaches(channel))
                    .count();
            figures.put(
                    "channel " + channel,
                    slots(solved.existing().isPresent() ? room.length(channel) : schedule.length(channel)) + ", " + ecus
                            + " ECUs");
        }
        if (!network.bus().singleChannel()) {
            figures.put(
                    solved.existing().isPresent() ? "new gateway slots" : "gateway slots",
                    schedule.slotsOf(network.gateway(), Channel.A) + " on A, "
                            + schedule.slotsOf(network.gateway(), Channel.B) + " on B");
        }
        figures.put(
                "lower bound",
                slots(solved.bound().slots()) + ", gap "
                        + (slots - solved.bound().slots())
                        + " (for " + scope().orElse("any schedule") + ")");
        if (!network.bus().singleChannel() && solved.singleChannelBound() > 0) {
            figures.put(
                    "one channel",
                    "at least " + slots(solved.singleChannelBound()) + saving(solved.singleChannelBound()));
        }
        if (solved.slotsWithoutVariants() > 0) {
            figures.put(
                    "without variants",
                    "about " + slots(solved.slotsWithoutVariants()) + " for one schedule of all signals"
                            + saving(solved.slotsWithoutVariants()));
        }
        solved.existing()
                .map(BusChange::before)
                .or(() -> Optional.of(solved.input().database()))
                .filter(before -> !before.frames().isEmpty())
                .ifPresent(before ->
                        figures.put("before and after", slots(before.slots()) + " in the database, " + slots + " now"));
        if (solved.moves().isPresent()) {
            figures.put(
                    "baseline",
                    solved.moved().stream().map(Solved.Moved::signal).distinct().count() + " signal(s) moved");
        }
        new Deployability(solved).addFigures(figures);
        BusTiming timing = solved.timing();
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
        StartUp.problem(solved.deployment().database())
                .ifPresent(problem -> warnings.add(problem
                        + (solved.existing().isPresent()
                                ? " Its key slots stay as they are."
                                : network.bus().singleChannel()
                                        ? " Name the receivers of its signals."
                                        : " List two ECUs that every variant has in --common.")));
        if (!solved.changedParameters().isEmpty()) {
            warnings.add("every ECU needs new software, since parameters of the baseline change: "
                    + String.join(", ", solved.changedParameters())
                    + (solved.existing().isPresent()
                            ? ". The ids of dynamic frames rise with the number of static slots."
                            : ""));
        }
        solved.existing()
                .map(BusChange::inherited)
                .filter(faults -> !faults.isEmpty())
                .ifPresent(faults -> warnings.add("the existing bus breaks " + faults.size()
                        + " rule(s), and stays as it is: "
                        + Errors.some(faults.stream().map(Fault::toString).toList())));
        timeliness().lateCyclicSignals().ifPresent(warnings::add);
        List<String> reordered = solved.deployment().reorderedSignals();
        if (!reordered.isEmpty()) {
            warnings.add("the baseline keeps " + reordered.size()
                    + " signal(s) at bits that only the bus's byte order can express; FIBEX gives them that order: "
                    + Errors.some(reordered));
        }
        return warnings;
    }

    /** Why the schedule cannot be used as it is, and what would help. */
    public Optional<String> misfit() {
        return Stream.concat(tooLong().stream(), new Deployability(solved).shortfalls().stream())
                .reduce((first, next) -> first + "\nAlso, " + next);
    }

    private Optional<String> tooLong() {
        BusTiming timing = solved.timing();
        if (timing.fits()) {
            return Optional.empty();
        } else if (solved.existing().isPresent()) {
            return Optional.of("the new traffic needs " + slots(solved.slots()) + ", and the static segment has "
                    + timing.slotCapacity() + ". The export has the longer segment"
                    + (solved.slots() > timing.cycleCapacity() ? ", which the cycle cannot hold" : "")
                    + ". Longer periods, or sending from ECUs that have room, would keep the bus as it is.");
        }
        String limit = timing.slotCapacity() < timing.cycleCapacity()
                ? "the static segment has " + timing.slotCapacity()
                : timing.slotCapacity() == Limits.SLOTS
                        ? "FlexRay has " + Limits.SLOTS + " slot ids"
                        : "the " + Timing.millis(network.bus().cycleMicros()) + " ms cycle holds "
                                + timing.slotCapacity() + " of this length";
        return Optional.of("the schedule takes " + slots(solved.slots()) + ", but " + limit + ". What would help: "
                + (solved.slots() <= timing.cycleCapacity() ? "--static-slots " + solved.slots() + ", " : "")
                + (solved.bound().slots() <= timing.slotCapacity() ? "a longer --time-limit, " : "")
                + "another --payload or more --common ECUs (flexslot advise tries both), "
                + (network.bus().protocol().sharesSlotsByCycle() ? "" : "--protocol 3.0, ") + "or longer periods.");
    }

    private Timeliness timeliness() {
        return new Timeliness(solved.deployment().database(), solved.latencies());
    }

    private String saving(int other) {
        return other > solved.slots() ? "; saving " + percent(1 - (double) solved.slots() / other) : "; no saving";
    }

    private static String slots(int count) {
        return count + (count == 1 ? " slot" : " slots");
    }

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }
}
