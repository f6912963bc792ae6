package org.flexslot.formats.table;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;

/** Reads a table's cells by field. What shapes the schedule must be understood; anything else draws a notice. */
final class Cells {
    private final Header header;
    private final Source source;
    private final Set<Field> mentioned = EnumSet.noneOf(Field.class);

    Cells(Header header, Source source) {
        this.header = header;
        this.source = source;
    }

    String text(Sheet.Row row, Field field) {
        return row.text(header.column(field));
    }

    String raw(Sheet.Row row, Field field) {
        return row.raw(header.column(field));
    }

    /** Empty after an error. */
    <T> Optional<T> required(Sheet.Row row, Field field, Function<String, T> parser, String remedy) {
        String text = text(row, field);
        try {
            return Optional.of(parser.apply(text));
        } catch (IllegalArgumentException e) {
            String title = Errors.quote(header.title(header.column(field)));
            refuse(
                    row,
                    field,
                    text.isEmpty()
                            ? title + " is empty"
                            : Errors.quote(text) + " under " + title + " " + e.getMessage(),
                    remedy);
            return Optional.empty();
        }
    }

    /** Empty if the cell is, or is not understood. The parser gets the cell with its line breaks. */
    <T> Optional<T> optional(Sheet.Row row, Field field, Function<String, T> parser) {
        String text = Names.cleanLines(raw(row, field));
        try {
            return text.isEmpty() || NodeNames.meansNobody(text) ? Optional.empty() : Optional.of(parser.apply(text));
        } catch (IllegalArgumentException e) {
            if (mentioned.add(field)) {
                source.notice(row.where().cell(header.column(field)) + ": the " + field + " " + Errors.quote(text) + " "
                        + e.getMessage() + "; such cells are taken as empty");
            }
            return Optional.empty();
        }
    }

    long micros(Sheet.Row row, Field field) {
        return required(
                        row,
                        field,
                        text -> Quantities.micros(text, header.unit(field, "ms"), row.dot(header.column(field))),
                        "Give a time such as 10, 2.5 or 1000 ms")
                .orElse(0L);
    }

    void notice(String text) {
        source.notice(header.row().where().file() + ": " + text);
    }

    void refuse(Sheet.Row row, Field field, String what, String remedy) {
        source.errors().add(where(row, field), what, remedy);
    }

    String where(Sheet.Row row, Field field) {
        return header.has(field)
                ? row.where().cell(header.column(field))
                : row.where().toString();
    }
}
