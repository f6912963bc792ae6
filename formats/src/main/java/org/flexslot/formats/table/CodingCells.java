package org.flexslot.formats.table;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Coding;

/** Reads a row's coding. It does not shape the schedule, so a cell that is not understood is a notice, not an error. */
final class CodingCells {
    private final Header header;
    private final Source source;
    private final Set<Field> mentioned = EnumSet.noneOf(Field.class);

    CodingCells(Header header, Source source) {
        this.header = header;
        this.source = source;
    }

    Coding read(Sheet.Row row) {
        Coding coding = new Coding(
                cell(row, Field.FACTOR, Quantities::number, 1.0),
                cell(row, Field.OFFSET, Quantities::number, 0.0),
                row.text(header.column(Field.UNIT)),
                cell(row, Field.VALUE_TYPE, CodingCells::type, Coding.Type.UNSIGNED),
                cell(row, Field.BYTE_ORDER, CodingCells::byteOrder, Coding.ByteOrder.ANY));
        return coding.equals(Coding.RAW) ? Coding.RAW : coding;
    }

    private <T> T cell(Sheet.Row row, Field field, Function<String, T> parser, T usual) {
        String text = row.text(header.column(field));
        try {
            return text.isEmpty() || text.equals("-") ? usual : parser.apply(Names.fold(text));
        } catch (IllegalArgumentException e) {
            if (mentioned.add(field)) {
                source.notice(row.where().cell(header.column(field)) + ": the " + field + " " + Problems.quote(text)
                        + " " + e.getMessage() + "; such cells are left out of the FIBEX codings");
            }
            return usual;
        }
    }

    private static Coding.Type type(String text) {
        if (text.matches("u.*|bool.*|enum.*")) {
            return Coding.Type.UNSIGNED;
        } else if (text.matches("s.*|int.*")) {
            return Coding.Type.SIGNED;
        } else if (text.matches(".*(float|double).*")) {
            return Coding.Type.FLOAT;
        }
        throw new IllegalArgumentException("is not unsigned, signed or float");
    }

    private static Coding.ByteOrder byteOrder(String text) {
        if (text.matches("m|motorola.*|big.*|be")) {
            return Coding.ByteOrder.BIG;
        } else if (text.matches("i|intel.*|little.*|le")) {
            return Coding.ByteOrder.LITTLE;
        }
        throw new IllegalArgumentException("is not Intel, Motorola, little or big");
    }
}
