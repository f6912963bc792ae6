package org.flexslot.formats.report;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexslot.formats.diff.Difference;
import org.flexslot.formats.diff.Version;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;
import org.jspecify.annotations.Nullable;

/** In words, how a result compares with the bus before it. */
final class History {
    private final Result result;
    private @Nullable List<String> toReflash;

    History(Result result) {
        this.result = result;
    }

    void addFigures(Map<String, String> figures) {
        Database before = result.comparison()
                .filter(against -> result.extendsABus())
                .map(against -> against.before().bus())
                .orElse(result.input().database());
        if (!before.frames().isEmpty()) {
            int unused = result.extendsABus() ? 0 : slotsLeftOut(before);
            figures.put(
                    "before and after",
                    Summary.slots(before.slots() - unused) + " in the database"
                            + (unused > 0 ? ", and " + unused + " more for frames that are left out; " : ", ")
                            + result.slots() + " now");
        }
        result.comparison().ifPresent(against -> {
            figures.put(
                    "baseline",
                    against.movedSignals() + " signal(s) moved, "
                            + against.all(Change.SignalAdded.class).size() + " added, "
                            + against.all(Change.SignalRemoved.class).size() + " removed");
            figures.put("new software", toReflash().isEmpty() ? "for no ECU" : "for " + String.join(", ", toReflash()));
        });
    }

    /** The static ids that hold nothing but frames without signals. A key slot is needed either way. */
    private static int slotsLeftOut(Database bus) {
        BitSet empty = new BitSet();
        BitSet needed = new BitSet();
        for (Frame frame : bus.frames()) {
            frame.timings().forEach(at -> (frame.hasSignals() ? needed : empty).set(at.slot()));
        }
        bus.nodes().forEach(node -> node.keySlot().ifPresent(key -> needed.set(key.slot())));
        empty.andNot(needed);
        return empty.get(0, bus.slots() + 1).cardinality();
    }

    /** The same nodes that {@code flexslot diff} names. */
    private List<String> toReflash() {
        if (toReflash == null) {
            toReflash = Difference.between(
                            Version.of(result.comparison().orElseThrow().before()), Version.of(result))
                    .nodes();
        }
        return toReflash;
    }

    /** A lower id goes first in the dynamic segment, so a new frame that has one can delay the old ones. */
    Optional<String> overtakenFrames() {
        int staticSlots = result.bus().cluster().staticSlots();
        List<Frame> added = result.changes(Change.FrameAdded.class).stream()
                .map(Change.FrameAdded::frame)
                .toList();
        int[] lastOld = new int[2];
        result.bus()
                .frames()
                .subList(0, result.bus().frames().size() - added.size())
                .forEach(frame -> frame.timings()
                        .forEach(at -> lastOld[frame.channel().index()] =
                                Math.max(lastOld[frame.channel().index()], at.slot())));
        List<String> ahead = added.stream()
                .filter(frame -> frame.timings().stream()
                        .anyMatch(at -> at.slot() > staticSlots
                                && at.slot() <= lastOld[frame.channel().index()]))
                .flatMap(frame -> frame.pdus().stream())
                .map(held -> held.pdu().name())
                .distinct()
                .toList();
        return ahead.isEmpty()
                ? Optional.empty()
                : Optional.of(ahead.size()
                        + " new event PDU(s) go ahead of existing dynamic frames, since no id behind those is sure to be in time: "
                        + Errors.some(ahead) + ". latency.csv has the old frames' new bounds.");
    }

    /** One of the cluster concerns every ECU, and one of a controller only its own. */
    Optional<String> changedParameters() {
        List<Change.ParameterChanged> changes = result.changes(Change.ParameterChanged.class);
        if (changes.isEmpty()) {
            return Optional.empty();
        }
        String values = changes.stream()
                .map(change -> change.name() + (change.node().isEmpty() ? "" : " of " + change.node())
                        + (change.from().isEmpty() ? "" : " from " + change.from()) + " to " + change.to())
                .distinct()
                .collect(Collectors.joining(", "));
        if (changes.stream().noneMatch(change -> change.node().isEmpty())) {
            return Optional.of("new software is needed for " + String.join(", ", toReflash())
                    + ". Parameters of the baseline change: " + values);
        }
        return Optional.of("every ECU needs new software, since parameters of the baseline change: " + values
                + (result.extendsABus() ? ". The ids of dynamic frames rise with the number of static slots." : ""));
    }
}
