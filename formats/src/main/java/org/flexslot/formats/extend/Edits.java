package org.flexslot.formats.extend;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;

/**
 * What is to be done to a file.
 *
 * @param before as the file has it, under the file's own names
 * @param after its nodes, signals and frames start with those of {@code before}
 * @param moved the names of the old signals that have been placed anew
 */
public record Edits(Database before, Database after, List<Change> changes, Set<String> moved) {
    /** Takes the baseline as it was read. An input may know its nodes by longer names, which the file has not. */
    public static Edits of(Result result, Database stored) {
        Database renamed = result.comparison().orElseThrow().before().bus();
        Map<String, String> back = new HashMap<>();
        IntStream.range(0, stored.nodes().size())
                .forEach(node -> back.put(
                        renamed.nodes().get(node).name(),
                        stored.nodes().get(node).name()));
        back.entrySet().removeIf(names -> names.getKey().equals(names.getValue()));
        return new Edits(
                stored,
                new Baseline(result.bus(), "", Baseline.Keep.WHOLE_BUS, Baseline.Detail.FRAMES)
                        .renamed(back)
                        .bus(),
                result.changes(Change.class).stream()
                        .map(change -> change instanceof Change.ParameterChanged own
                                ? new Change.ParameterChanged(
                                        back.getOrDefault(own.node(), own.node()), own.name(), own.from(), own.to())
                                : change)
                        .toList(),
                result.changes(Change.Moved.class).stream()
                        .map(Change.Moved::name)
                        .collect(Collectors.toSet()));
    }

    <C extends Change> Stream<C> all(Class<C> kind) {
        return changes.stream().filter(kind::isInstance).map(kind::cast);
    }

    /** The indices of the old frames with new contents or ports, and then those of the new frames. */
    List<Integer> touchedFrames() {
        return IntStream.concat(
                        all(Change.OfOldFrame.class)
                                .filter(change -> !(change instanceof Change.FrameRenumbered))
                                .mapToInt(Change.OfOldFrame::frame)
                                .distinct(),
                        IntStream.range(before.frames().size(), after.frames().size()))
                .boxed()
                .toList();
    }

    /** The extended bus with only the touched frames. An export of it has the definitions that the file lacks. */
    public Database excerpt() {
        List<Frame> frames = touchedFrames().stream().map(after.frames()::get).toList();
        return new Database(
                after.cluster(),
                List.of(),
                after.nodes(),
                after.signals(),
                frames.stream()
                        .flatMap(frame -> frame.pdus().stream())
                        .map(Frame.PduInstance::pdu)
                        .distinct()
                        .toList(),
                frames);
    }

    boolean hasMoved(int signal) {
        return moved.contains(after.signal(signal).name());
    }

    /** Whether what the file says of an old signal may no longer hold. */
    boolean isRestated(int signal) {
        return hasMoved(signal)
                || (signal < before.signals().size()
                        && !before.signal(signal)
                                .timing()
                                .equals(after.signal(signal).timing()));
    }
}
