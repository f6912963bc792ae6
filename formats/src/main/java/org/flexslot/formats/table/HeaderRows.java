package org.flexslot.formats.table;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Settings;

/**
 * Where a sheet's header is. It may take two rows: groups above their columns, a title that wraps, or two languages.
 *
 * @param titles one for each column, at the place of the last row
 */
record HeaderRows(int first, int last, Sheet.Row titles) {
    private static final Pattern FIGURE = Pattern.compile("[-+]?\\d.*");

    /** A row with a name of the user's in one of these columns is no title. */
    private static final Set<Field> NAMING = Set.of(Field.SIGNAL, Field.MESSAGE);

    /** The first of the rows that name the most core columns, and at least two, with the row that completes it. */
    static Optional<HeaderRows> find(List<Sheet.Row> rows, Settings settings) {
        return best(rows, settings, at -> Optional.of(new HeaderRows(at, at, rows.get(at))))
                .map(single -> single.completed(rows))
                .or(() -> best(rows, settings, at -> joined(rows, at)));
    }

    private static Optional<HeaderRows> best(
            List<Sheet.Row> rows, Settings settings, IntFunction<Optional<HeaderRows>> startingAt) {
        Optional<HeaderRows> best = Optional.empty();
        int bestScore = 1;
        for (int at = 0; at < Math.min(rows.size(), Header.SEARCHED_ROWS) && bestScore < Header.ENOUGH; at++) {
            Optional<HeaderRows> candidate = startingAt.apply(at);
            int score = candidate
                    .map(found -> Header.score(found.titles().cells(), settings))
                    .orElse(0);
            best = score > bestScore ? candidate : best;
            bestScore = Math.max(score, bestScore);
        }
        return best;
    }

    private HeaderRows completed(List<Sheet.Row> rows) {
        return joined(rows, first)
                .filter(both -> both.meaning() > meaning() || isContinuedBy(rows.get(first + 1)))
                .or(() -> joined(rows, first - 1).filter(both -> both.meaning() > meaning()))
                .orElse(this);
    }

    /** How well its titles are understood. */
    private int meaning() {
        Map<Field, Integer> confidence = new EnumMap<>(Field.class);
        titles.cells()
                .forEach(cell -> Title.of(cell)
                        .ifPresent(title -> confidence.merge(title.field(), title.confidence(), Math::max)));
        return confidence.values().stream().mapToInt(sure -> sure).sum();
    }

    /** A row that says the titles again, or has those of the columns below a group, such as the ECUs below "Receivers". */
    private boolean isContinuedBy(Sheet.Row below) {
        long repeated = IntStream.range(0, below.cells().size())
                .filter(column -> fieldOf(titles, column).isPresent()
                        && fieldOf(titles, column).equals(fieldOf(below, column)))
                .count();
        return repeated >= 2
                || IntStream.range(0, below.cells().size())
                        .anyMatch(column -> titles.text(column).isEmpty()
                                && !below.text(column).isEmpty()
                                && !groupOf(titles, column).isEmpty()
                                && IntStream.range(0, column)
                                        .noneMatch(left -> fieldOf(titles, left)
                                                        .filter(NAMING::contains)
                                                        .isPresent()
                                                && !below.text(left).isEmpty()
                                                && fieldOf(below, left).isEmpty()));
    }

    private static Optional<Field> fieldOf(Sheet.Row row, int column) {
        return Title.of(row.raw(column)).map(Title::field);
    }

    /** A merged title stands only in its first cell. */
    private static String groupOf(Sheet.Row row, int column) {
        return IntStream.iterate(column, left -> left >= 0, left -> left - 1)
                .mapToObj(row::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** Empty unless both rows are there, and look like titles. */
    private static Optional<HeaderRows> joined(List<Sheet.Row> rows, int at) {
        if (at < 0 || at + 1 >= rows.size() || !hasOnlyWords(rows.get(at)) || !hasOnlyWords(rows.get(at + 1))) {
            return Optional.empty();
        }
        Sheet.Row upper = rows.get(at);
        Sheet.Row lower = rows.get(at + 1);
        List<String> titles = IntStream.range(
                        0, Math.max(upper.cells().size(), lower.cells().size()))
                .mapToObj(column -> title(upper, lower, column))
                .toList();
        return Optional.of(new HeaderRows(at, at + 1, new Sheet.Row(lower.where(), titles, lower.look())));
    }

    private static boolean hasOnlyWords(Sheet.Row row) {
        List<String> cells = row.filledCells();
        return cells.size() > 1
                && !cells.get(0).startsWith("#")
                && cells.stream().noneMatch(cell -> FIGURE.matcher(cell).matches());
    }

    private static String title(Sheet.Row upper, Sheet.Row lower, int column) {
        String below = lower.text(column);
        if (below.isEmpty() || below.equals(upper.text(column)) || NodeNames.meansNobody(below)) {
            return upper.raw(column);
        }
        String group = groupOf(upper, column);
        boolean isShared = upper.text(column).isEmpty()
                || (upper.text(column + 1).isEmpty() && !lower.text(column + 1).isEmpty())
                || group.equals(upper.text(column + 1))
                || group.equals(upper.text(column - 1));
        Optional<String> unit = Title.unitCell(below);
        if (unit.isPresent() && !isShared) {
            return group + " [" + unit.get() + "]";
        }
        return Stream.of(group + " " + below, lower.raw(column), isShared ? "" : upper.raw(column))
                .filter(title -> Title.of(title).isPresent())
                .min(Comparator.comparingInt(
                        title -> -Title.of(title).orElseThrow().confidence()))
                .map(title -> Title.withUnitOf(group, title))
                .orElse(below);
    }
}
