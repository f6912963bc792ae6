package org.flexslot.formats.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;

/** Headers that can mean two things. The other columns decide, or an error names the column. */
final class Ambiguities {
    private static final Pattern OF_A_SCHEDULE = Pattern.compile("slot(id)?|(cycle)?repetition|basecycle");

    private final Header header;
    private final List<Sheet.Row> rows;
    private final Errors errors;
    private final Findings findings;

    private Ambiguities(Header header, List<Sheet.Row> rows, Errors errors, Findings findings) {
        this.header = header;
        this.rows = rows;
        this.errors = errors;
        this.findings = findings;
    }

    static void settle(Header header, List<Sheet.Row> rows, Errors errors, Findings findings) {
        Ambiguities doubts = new Ambiguities(header, rows, errors, findings);
        doubts.settleRivals();
        doubts.settleLength();
        doubts.settlePeriod();
        doubts.settleOffset();
        header.titles().forEach(doubts::checkAside);
    }

    private void settleRivals() {
        header.rivals().forEach((field, others) -> {
            String both = "both " + quote(header.column(field)) + " and " + quote(others.get(0)) + " could be the "
                    + field + " column";
            if (field.shapesSchedule()) {
                errors.add(
                        header.row().where().cell(others.get(0)),
                        both,
                        "Rename one, or choose with --column \"HEADER=" + field + "\"");
            } else {
                findings.notice(header.row().where() + ": " + both + ", and the first is taken");
            }
        });
    }

    /** Among a message's columns, and the same for all its signals, a bare length is the message's. */
    private void settleLength() {
        int column = header.column(Field.BITS);
        if (!isGuess(Field.BITS) || !header.has(Field.MESSAGE) || column > header.column(Field.SIGNAL)) {
            return;
        }
        Map<String, Set<String>> lengths = new HashMap<>();
        String message = "";
        for (Sheet.Row row : rows) {
            message =
                    row.text(header.column(Field.MESSAGE)).isEmpty() ? message : row.text(header.column(Field.MESSAGE));
            if (!row.text(column).isEmpty()) {
                lengths.computeIfAbsent(message, name -> new HashSet<>()).add(row.text(column));
            }
        }
        if (lengths.values().stream().allMatch(values -> values.size() == 1)) {
            refuse(
                    Field.BITS,
                    "the length of the message, or of the signal",
                    "=bits\" if it is the signal's, or else name the column that is");
        }
    }

    private void settlePeriod() {
        String letters = Title.letters(header.title(header.column(Field.PERIOD)));
        if (!isGuess(Field.PERIOD) || !header.unit(Field.PERIOD, "").isEmpty() || hasUnitsInCells(Field.PERIOD)) {
            return;
        } else if (letters.contains("rate") || letters.startsWith("frequen")) {
            refuse(Field.PERIOD, "a time, or a frequency", "=period\" if it is in ms, or add [Hz] to the header");
        } else if (isASchedule()) {
            refuse(
                    Field.PERIOD,
                    "a period, or the base cycle in its slot",
                    "=period\" if it is in ms, or else name the column that is");
        }
    }

    /** An offset may be of the value, of the bits in the frame, or of the time in the period. */
    private void settleOffset() {
        String unit = header.unit(Field.OFFSET, "");
        int column = header.column(Field.OFFSET);
        List<String> values = rows.stream()
                .map(row -> row.text(column))
                .filter(text -> !text.matches("[-0.,]*"))
                .toList();
        boolean isOfValue = Stream.of(Field.FACTOR, Field.UNIT, Field.MINIMUM, Field.MAXIMUM)
                        .anyMatch(header::has)
                || values.stream().anyMatch(text -> text.startsWith("-"));
        if (!isGuess(Field.OFFSET) || (unit.isEmpty() && isOfValue)) {
            return;
        } else if (unit.startsWith("bit")) {
            header.move(Field.OFFSET, Field.START_BIT);
        } else if (values.isEmpty() || unit.startsWith("byte") || (unit.isEmpty() && isASchedule())) {
            header.move(Field.OFFSET, null);
        } else {
            refuse(
                    Field.OFFSET,
                    "an offset of the value, a start bit, or a release time",
                    "=offset\", or with start_bit, release or ignore");
        }
    }

    /** Such as [cycles] or [10 ms], which would scale every value. */
    private void checkAside(Field field, Title title) {
        if ((field.isTime() || field == Field.BITS)
                && !title.aside().isEmpty()
                && !title.aside().matches("\\W*(normal|default|-)\\W*")
                && !hasUnitsInCells(field)) {
            refuse(
                    field,
                    "in a unit " + title.aside() + " that is not known",
                    "=" + field + "\" if it is in " + (field.isTime() ? "ms" : "bits") + ", or convert the values");
        }
    }

    private boolean isGuess(Field field) {
        Title title = header.titles().get(field);
        return title != null && title.confidence() < Field.SURE;
    }

    private boolean hasUnitsInCells(Field field) {
        return rows.stream().noneMatch(row -> row.text(header.column(field)).matches("[\\d.,]+"));
    }

    private boolean isASchedule() {
        return header.otherColumns().stream()
                .anyMatch(column -> OF_A_SCHEDULE
                        .matcher(Title.letters(header.title(column)))
                        .matches());
    }

    private void refuse(Field field, String meanings, String remedy) {
        int column = header.column(field);
        errors.add(
                header.row().where().cell(column),
                quote(column) + " may be " + meanings,
                "Say so with --column \"" + header.title(column) + remedy);
    }

    private String quote(int column) {
        return Errors.quote(header.title(column));
    }
}
