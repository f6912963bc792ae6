package org.flexslot.formats.report;

import java.util.List;
import org.flexslot.model.database.Position;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;

/** What has left its place in the baseline, in words. */
public final class Moves {
    /** As run.json and the report have it. */
    public record Line(String signal, boolean image, String from, String to, String reason) {}

    private Moves() {}

    public static List<Line> of(Result result) {
        int before = result.comparison()
                .map(against -> against.before().bus().cluster().staticSlots())
                .orElse(0);
        int now = result.bus().cluster().staticSlots();
        return result.changes(Change.Moved.class).stream()
                .map(move -> new Line(
                        move.name(),
                        move.isImage(),
                        describe(move.from(), before, isShifted(move)),
                        move.to().map(to -> describe(to, now, isShifted(move))).orElse("not sent"),
                        move.reason()))
                .toList();
    }

    private static boolean isShifted(Change.Moved move) {
        return move.to().filter(to -> to.offset() != move.from().offset()).isPresent();
    }

    private static String describe(Position at, int staticSlots, boolean isShifted) {
        boolean isDynamic = at.slot() > staticSlots;
        return at.channel().name() + at.slot() + ", cycle " + at.baseCycle()
                + (isDynamic ? " of " + at.repetition() : "") + (isDynamic && !isShifted ? "" : ", bit " + at.offset());
    }
}
