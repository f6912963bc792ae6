package org.flexslot.formats.table;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.flexslot.model.database.Names;

/** What people put into the cell where a signal's row meets an ECU's or a variant's column. */
final class Marks {
    private static final Set<String> SENDS = Set.of(
            "s",
            "t",
            "tx",
            "send",
            "sends",
            "sender",
            "transmit",
            "s/r",
            "r/s",
            "sr",
            "tx/rx",
            "rx/tx",
            "s/e",
            "e/s",
            "发",
            "发送");
    private static final Set<String> RECEIVES =
            Set.of("r", "rx", "e", "receive", "receives", "receiver", "empfänger", "收", "接收");
    private static final Set<String> CROSSES = Set.of("x", "×", "✗", "✘", "✕", "✖", "❌", "☒", "ｘ");
    private static final Set<String> TICKS = Set.of("✓", "✔", "✔️", "√", "☑", "✅");
    private static final Set<String> DOTS = Set.of("●", "○", "◯", "•", "◎", "■", "◆", "▲", "△", "★", "*", "+", "o");

    /** Marks only where something else says that the column is of marks, since any flag looks like this. */
    private static final Set<String> FLAGS = Set.of("1", "y", "yes", "j", "ja", "true", "wahr", "是");

    private static final Set<String> BLANKS =
            Set.of("", "-", "–", "—", ".", "/", "0", "n", "no", "nein", "false", "falsch", "n/a", "否");

    private Marks() {}

    static String of(Sheet.Row row, int column) {
        return Names.fold(row.text(column));
    }

    static boolean sends(String mark) {
        return SENDS.contains(mark);
    }

    /** Any mark that is not a sender's alone. */
    static boolean receives(String mark) {
        return isMark(mark) && !sends(mark);
    }

    static boolean isSure(String mark) {
        return SENDS.contains(mark)
                || RECEIVES.contains(mark)
                || CROSSES.contains(mark)
                || TICKS.contains(mark)
                || DOTS.contains(mark);
    }

    static boolean isMark(String mark) {
        return isSure(mark) || FLAGS.contains(mark);
    }

    static boolean isBlank(String mark) {
        return BLANKS.contains(mark);
    }

    static boolean isCross(String mark) {
        return CROSSES.contains(mark);
    }

    static boolean isTick(String mark) {
        return TICKS.contains(mark);
    }

    /** Whether a column holds nothing but marks. */
    static boolean fillColumn(List<Sheet.Row> rows, int column) {
        return rows.stream().map(row -> of(row, column)).allMatch(mark -> isMark(mark) || isBlank(mark));
    }

    /** Whether a column has such marks, and no more other text than that. */
    static boolean prevail(List<Sheet.Row> rows, int column, Predicate<String> isSuch) {
        int marks = 0;
        int others = 0;
        for (Sheet.Row row : rows) {
            String mark = of(row, column);
            marks += isSuch.test(mark) ? 1 : 0;
            others += isMark(mark) || isBlank(mark) || isSuch.test(mark) ? 0 : 1;
        }
        return marks > 0 && marks >= others;
    }
}
