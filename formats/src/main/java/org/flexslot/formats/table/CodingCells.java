package org.flexslot.formats.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Names;

/** Reads a row's coding. */
final class CodingCells {
    private static final String NUMBER = "[-+]?(?:0[xX]\\p{XDigit}+|[\\d.,]*\\d(?:[eE][-+]?\\d+)?)";

    /** Such as 0.4, 1/256 or 2^-8, perhaps with a unit per bit. */
    private static final Pattern FACTOR = Pattern.compile(
            "(" + NUMBER + ")(?: *([/^]) *(" + NUMBER + "))?(?: *[^\\d\\s.,/^*+-][^\\d]*(?:[/^]?[23²³][^\\d]*)?)?");

    private static final String RAW = "[-+]?(?:0[xX]\\p{XDigit}+|0[bB][01]+|\\d+(?:\\.\\d+)?)";
    private static final String LABEL_START = "(" + RAW + ")(?: *(?:\\.\\.|~|-) *(" + RAW + "))? *[=:：]";
    private static final Pattern LABEL = Pattern.compile(LABEL_START + "(.*)", Pattern.DOTALL);
    private static final Pattern BETWEEN_LABELS = Pattern.compile("\\s*[;\\n]\\s*(?=" + LABEL_START + ")");
    private static final Pattern ON_LINES = Pattern.compile("\\s*\\n\\s*(?=" + LABEL_START + ")");
    private static final Pattern UNSIGNED = Pattern.compile(
            "unsigned.*|u(?:int)? ?\\d*(?:_t)?|a_uint\\d+|bool(?:ean)?|enum.*|bit|byte|d?word|ubyte|uword|flag|\\+|vorzeichenlos|无符号.*");
    private static final Pattern SIGNED =
            Pattern.compile("signed.*|(?:s|s?int|i) ?\\d+(?:_t)?|s|s?int|a_int\\d+|2c|vorzeichenbehaftet|有符号.*");
    private static final Pattern FLOAT =
            Pattern.compile(".*(?:float|double|ieee).*|single|f(?:32|64)|real(?:32|64)?|浮点.*");

    private final Cells cells;
    private final boolean hasAny;

    CodingCells(Header header, Cells cells) {
        this.cells = cells;
        hasAny = EnumSet.range(Field.FACTOR, Field.VALUES).stream().anyMatch(header::has)
                || (header.has(Field.MSB_BIT) && header.has(Field.LSB_BIT));
    }

    /** Takes the row that states its byte order, and its length. */
    Coding read(Sheet.Row row, Sheet.Row orderRow, int bits) {
        if (!hasAny) {
            return Coding.RAW;
        }
        Optional<BigDecimal> minimum = cells.optional(row, Field.MINIMUM, CodingCells::number);
        Optional<BigDecimal> maximum = cells.optional(row, Field.MAXIMUM, CodingCells::number);
        Coding coding = new Coding(
                cells.optional(row, Field.VALUE_TYPE, CodingCells::type).orElse(Coding.Type.UNSIGNED),
                stated(orderRow, Field.BYTE_ORDER, this::byteOrder, "Write big or little", orderOfEnds(row, bits)),
                cells.text(row, Field.UNIT),
                Coding.Scale.linear(
                        stated(
                                row,
                                Field.FACTOR,
                                CodingCells::number,
                                "Write a number such as 0.25 or 1/256",
                                BigDecimal.ONE),
                        stated(row, Field.OFFSET, CodingCells::number, "Write a number such as -40", BigDecimal.ZERO)),
                cells.optional(row, Field.VALUES, CodingCells::labels).orElse(List.of()),
                minimum.isEmpty() && maximum.isEmpty()
                        ? List.of()
                        : List.of(new Coding.Limit(true, new Coding.Range(minimum, false, maximum, false), "")),
                cells.optional(row, Field.START_VALUE, Quantities::number));
        return coding.equals(Coding.RAW) ? Coding.RAW : coding;
    }

    /** The usual value in place of one that is not understood would give every receiver wrong numbers. */
    private <T> T stated(Sheet.Row row, Field field, Function<String, T> parser, String remedy, T usual) {
        return NodeNames.meansNobody(cells.text(row, field))
                ? usual
                : cells.required(
                                row,
                                field,
                                parser,
                                remedy + ", or leave the column out with --column \"HEADER=ignore\"")
                        .orElse(usual);
    }

    /** Only a little-endian signal has its highest bit just so far above its lowest. */
    private Coding.ByteOrder orderOfEnds(Sheet.Row row, int bits) {
        String highest = cells.text(row, Field.MSB_BIT);
        String lowest = cells.text(row, Field.LSB_BIT);
        return highest.matches("\\d{1,6}")
                        && lowest.matches("\\d{1,6}")
                        && Integer.parseInt(highest) - Integer.parseInt(lowest) != bits - 1
                ? Coding.ByteOrder.BIG
                : Coding.ByteOrder.ANY;
    }

    private Coding.ByteOrder byteOrder(String text) {
        if (text.equals("0") || text.equals("1")) {
            cells.notice("byte orders are taken as in DBC: 1 is little-endian (Intel), and 0 big-endian (Motorola)");
            return Coding.ByteOrder.of(text.equals("0"));
        }
        return Quantities.byteOrder(text);
    }

    private static BigDecimal number(String text) {
        Matcher match = FACTOR.matcher(text.replace('−', '-'));
        if (!match.matches()) {
            throw new IllegalArgumentException("is not a number");
        }
        BigDecimal first = Quantities.number(match.group(1));
        try {
            BigDecimal second = match.group(3) == null ? BigDecimal.ONE : Quantities.number(match.group(3));
            if (match.group(2) == null) {
                return first;
            }
            return (match.group(2).equals("/")
                            ? first.divide(second, MathContext.DECIMAL64)
                            : first.pow(second.byteValueExact(), MathContext.DECIMAL64))
                    .stripTrailingZeros();
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException("is not a number", e);
        }
    }

    private static List<Coding.Label> labels(String text) {
        List<Coding.Label> labels = new ArrayList<>();
        for (String entry : (text.contains("\n") ? ON_LINES : BETWEEN_LABELS).split(text, -1)) {
            Matcher label = LABEL.matcher(entry);
            if (!label.matches()) {
                throw new IllegalArgumentException("is not a list such as 0=Off; 1=On");
            }
            BigDecimal lower = Quantities.number(label.group(1));
            labels.add(new Coding.Label(
                    Coding.Range.of(lower, label.group(2) == null ? lower : Quantities.number(label.group(2))),
                    Names.clean(label.group(3))));
        }
        return labels;
    }

    private static Coding.Type type(String text) {
        String name = Names.fold(text);
        Optional<Coding.Type> named = Stream.of(Coding.Type.values())
                .filter(type -> type.name().equalsIgnoreCase(name))
                .findAny();
        if (named.isPresent()) {
            return named.get();
        } else if (FLOAT.matcher(name).matches()) {
            return Coding.Type.FLOAT;
        } else if (UNSIGNED.matcher(name).matches()) {
            return Coding.Type.UNSIGNED;
        } else if (SIGNED.matcher(name).matches()) {
            return Coding.Type.SIGNED;
        }
        throw new IllegalArgumentException("is not unsigned, signed or float");
    }
}
