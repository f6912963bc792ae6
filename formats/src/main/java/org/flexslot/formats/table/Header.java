package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.jspecify.annotations.Nullable;

/** Which column holds what, and in which unit. */
final class Header {
    static final int SEARCHED_ROWS = 600;

    /** A row with this score is the header, whatever follows. */
    static final int ENOUGH = 3;

    private static final List<Field> CORE = List.of(Field.SIGNAL, Field.SENDER, Field.BITS, Field.PERIOD);

    /** What {@code --column} can say of a column besides a field. */
    enum Choice {
        ECU,
        VARIANT,
        IGNORE
    }

    private final Sheet.Row row;
    private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
    private final Map<Field, Title> titles = new EnumMap<>(Field.class);
    private final Map<Integer, Choice> choices = new HashMap<>();

    /** By field, the columns whose titles say it as well as the one that is taken. */
    private final Map<Field, List<Integer>> rivals = new EnumMap<>(Field.class);

    /** Takes the rows below the header, which tell a variant's column of marks from a list of variants. */
    Header(Sheet.Row row, List<Sheet.Row> below, Settings settings) {
        this.row = row;
        for (int column = 0; column < row.cells().size(); column++) {
            Optional<Settings.Entry> mapping = mapping(row.text(column), settings);
            Optional<Choice> choice = mapping.flatMap(Header::choice);
            if (choice.isPresent() && (choice.get() != Choice.VARIANT || Marks.fillColumn(below, column))) {
                choices.put(column, choice.get());
            } else {
                int at = column;
                title(row.raw(column), mapping).ifPresent(title -> take(title, at));
            }
        }
        if (!has(Field.PERIOD) && has(Field.SIGNAL_PERIOD)) {
            move(Field.SIGNAL_PERIOD, Field.PERIOD);
        }
    }

    private void take(Title title, int column) {
        Title known = titles.get(title.field());
        if (known == null || title.confidence() > known.confidence()) {
            titles.put(title.field(), title);
            columns.put(title.field(), column);
            rivals.remove(title.field());
        } else if (title.confidence() == known.confidence()) {
            rivals.computeIfAbsent(title.field(), field -> new ArrayList<>()).add(column);
        }
    }

    /** How much a row looks like a header: the core columns that it names. */
    static int score(List<String> cells, Settings settings) {
        return (int) cells.stream()
                .flatMap(cell -> {
                    Optional<Settings.Entry> mapping = mapping(Names.clean(cell), settings);
                    return mapping.flatMap(Header::choice).isPresent() ? Stream.empty() : title(cell, mapping).stream();
                })
                .map(title -> title.field() == Field.SIGNAL_PERIOD ? Field.PERIOD : title.field())
                .filter(CORE::contains)
                .distinct()
                .count();
    }

    private static Optional<Title> title(String cell, Optional<Settings.Entry> mapping) {
        return mapping.map(entry -> Title.mapped(field(entry), cell)).or(() -> Title.of(cell));
    }

    private static Optional<Settings.Entry> mapping(String title, Settings settings) {
        return settings.all(Settings.Key.COLUMN).stream()
                .filter(entry -> entry.name().equalsIgnoreCase(title))
                .findFirst();
    }

    private static Optional<Choice> choice(Settings.Entry mapping) {
        return switch (Names.fold(mapping.value())) {
            case "ecu-marks", "marks" -> Optional.of(Choice.ECU);
            case "variant", "variants" -> Optional.of(Choice.VARIANT);
            case "ignore", "none", "-" -> Optional.of(Choice.IGNORE);
            default -> Optional.empty();
        };
    }

    private static Field field(Settings.Entry mapping) {
        String wanted = Title.letters(mapping.value()).replaceFirst("ms$", "");
        return Arrays.stream(Field.values())
                .filter(field -> field.confidence(wanted) > 0
                        || Title.letters(field.name()).equals(wanted))
                .findFirst()
                .orElseThrow(() -> new Errors()
                        .fatal(
                                mapping.where(),
                                Errors.quote(mapping.value()) + " is not a column of a signal table",
                                "Use one of: "
                                        + Arrays.stream(Field.values())
                                                .map(Field::toString)
                                                .collect(Collectors.joining(", "))
                                        + "; or marks, variant or ignore"));
    }

    /** Takes the row below the header, and returns whether it states the columns' units and no signal. */
    boolean takeUnits(Sheet.Row below) {
        List<String> quantities = Stream.of(Field.BITS, Field.PERIOD)
                .map(field -> below.text(column(field)))
                .toList();
        boolean hasFigures = quantities.stream().anyMatch(cell -> cell.chars().anyMatch(Character::isDigit));
        boolean namesUnit =
                quantities.stream().anyMatch(cell -> Title.unitCell(cell).isPresent() || cell.matches("\\[[-–—]]"));
        if (hasFigures
                || !(namesUnit
                        || below.filledCells().stream()
                                .allMatch(cell -> cell.matches("[\\[(]?[-–—/1]?[\\])]?")
                                        || Title.unitCell(cell).isPresent()))) {
            return false;
        }
        titles.replaceAll((field, title) ->
                title.withUnit(Title.unitCell(below.text(column(field))).orElse("")));
        return true;
    }

    /** Takes a column for another field than its title says, or with null for none. */
    void move(Field from, @Nullable Field to) {
        Integer column = columns.remove(from);
        Title title = titles.remove(from);
        if (column != null && title != null && to != null && !has(to)) {
            columns.put(to, column);
            titles.put(to, new Title(to, title.confidence(), title.unit(), title.aside()));
        }
    }

    Sheet.Row row() {
        return row;
    }

    boolean has(Field field) {
        return columns.containsKey(field);
    }

    /** -1 if there is none. */
    int column(Field field) {
        return columns.getOrDefault(field, -1);
    }

    String title(int column) {
        return row.text(column);
    }

    Map<Field, Title> titles() {
        return titles;
    }

    Map<Field, List<Integer>> rivals() {
        return rivals;
    }

    Optional<Choice> choice(int column) {
        return Optional.ofNullable(choices.get(column));
    }

    /** The unit that the header names, or else the usual one. */
    String unit(Field field, String usual) {
        Title title = titles.get(field);
        return title == null || title.unit().isEmpty() ? usual : title.unit();
    }

    /** The titled columns that hold no field: ECUs or variants of a matrix, or of no interest. */
    List<Integer> otherColumns() {
        return IntStream.range(0, row.cells().size())
                .filter(column ->
                        !columns.containsValue(column) && !title(column).isEmpty())
                .boxed()
                .toList();
    }
}
