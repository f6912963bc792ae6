package org.flexslot.formats.table;

import java.util.List;
import java.util.Set;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;

/** The columns of a communication matrix: one per ECU, marked where it sends or receives. */
final class Matrix {
    private static final Set<String> SENDS =
            Set.of("s", "t", "tx", "send", "sender", "s/r", "r/s", "sr", "tx/rx", "rx/tx");
    private static final Set<String> RECEIVES = Set.of("r", "rx", "e", "receive", "receiver", "x");
    private static final Set<String> NEITHER = Set.of("", "-", ".");

    private final Header header;
    private final Problems problems;
    private final List<Integer> columns;

    /** A table with both a sender and a receiver column is no matrix, whatever else it holds. */
    Matrix(Header header, List<Sheet.Row> rows, Problems problems) {
        this.header = header;
        this.problems = problems;
        boolean isMatrix = !header.has(Field.SENDER) || !header.has(Field.RECEIVERS);
        columns = header.otherColumns().stream()
                .filter(column -> isMatrix && isMostlyMarks(rows, column))
                .toList();
    }

    private static boolean isMostlyMarks(List<Sheet.Row> rows, int column) {
        int balance = 0;
        boolean any = false;
        for (Sheet.Row row : rows) {
            String mark = Names.fold(row.text(column));
            boolean isMark = SENDS.contains(mark) || RECEIVES.contains(mark);
            any |= isMark;
            balance += isMark ? 1 : NEITHER.contains(mark) ? 0 : -1;
        }
        return any && balance >= 0;
    }

    List<Integer> columns() {
        return columns;
    }

    List<String> senders(Sheet.Row row) {
        return marked(row, SENDS);
    }

    List<String> receivers(Sheet.Row row) {
        return marked(row, RECEIVES);
    }

    void checkMarks(Sheet.Row row) {
        for (int column : columns) {
            String mark = Names.fold(row.text(column));
            if (!SENDS.contains(mark) && !RECEIVES.contains(mark) && !NEITHER.contains(mark)) {
                problems.add(
                        row.where().cell(column),
                        Problems.quote(row.text(column)) + " is not a mark for the ECU " + header.title(column),
                        "Write s or Tx for the sender, r, Rx or x for a receiver, or nothing");
            }
        }
    }

    private List<String> marked(Sheet.Row row, Set<String> marks) {
        return columns.stream()
                .filter(column -> marks.contains(Names.fold(row.text(column))))
                .map(header::title)
                .toList();
    }
}
