package org.flexslot.formats.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Settings;
import org.jspecify.annotations.Nullable;

/** Which column holds what, and in which unit. */
final class Header {
    static final int SEARCHED_ROWS = 600;

    private static final int MAPPED = 3;
    private static final List<Field> CORE = List.of(Field.SIGNAL, Field.SENDER, Field.BITS, Field.PERIOD);
    private static final Pattern UNIT =
            Pattern.compile("(.*?[a-z])[^a-zµμ]+(?:in )?(ms|msec|s|sec|us|µs|μs|bits?|bytes?)[^a-z]*");
    private static final Pattern JOINED_UNIT = Pattern.compile("(.*?)(ms|us|bits?|bytes?)");
    private static final Pattern ASIDE = Pattern.compile("\\(.*?\\)|\\[.*?]");
    private static final Pattern NO_LETTER = Pattern.compile("[^a-z0-9]");

    private record Match(Field field, int confidence, String unit) {}

    private final Sheet.Row row;
    private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
    private final Map<Field, Match> matches = new EnumMap<>(Field.class);

    Header(Sheet.Row row, Settings settings, Problems problems) {
        this.row = row;
        Map<Field, Integer> rivals = new EnumMap<>(Field.class);
        for (int column = 0; column < row.cells().size(); column++) {
            Match match = match(row.text(column), settings);
            Match known = match == null ? null : matches.get(match.field());
            if (match != null && (known == null || match.confidence() > known.confidence())) {
                matches.put(match.field(), match);
                columns.put(match.field(), column);
                rivals.remove(match.field());
            } else if (match != null && known != null && match.confidence() == known.confidence()) {
                rivals.put(match.field(), column);
            }
        }
        rivals.forEach((field, column) -> problems.add(
                row.where().cell(column),
                "both " + Problems.quote(title(column(field))) + " and " + Problems.quote(title(column))
                        + " could be the " + field + " column",
                "Rename one, or choose with --column \"HEADER=" + field + "\""));
    }

    /** How much a row looks like a header: the core columns that it names. */
    static int score(List<String> cells, Settings settings) {
        return (int) cells.stream()
                .map(cell -> match(Names.clean(cell), settings))
                .filter(Objects::nonNull)
                .map(Match::field)
                .filter(CORE::contains)
                .distinct()
                .count();
    }

    private static @Nullable Match match(String title, Settings settings) {
        if (title.length() > 200) {
            return null;
        }
        String plain =
                Names.fold(Normalizer.normalize(title, Normalizer.Form.NFD)).replaceAll("\\p{M}", "");
        String letters = letters(ASIDE.matcher(plain).replaceAll(""));
        Matcher apart = UNIT.matcher(plain);
        Matcher joined = JOINED_UNIT.matcher(letters);
        Matcher withUnit = apart.matches() ? apart : joined.matches() ? joined : null;
        String unit = withUnit == null ? "" : withUnit.group(2);
        String stem = withUnit == null ? letters : letters(withUnit.group(1));
        for (Settings.Entry mapping : settings.all(Settings.Key.COLUMN)) {
            if (mapping.name().equalsIgnoreCase(title)) {
                return new Match(mapped(mapping), MAPPED, withUnit == apart ? unit : "");
            }
        }
        for (Field field : Field.values()) {
            int confidence = Math.max(field.confidence(letters), field.confidence(stem));
            // A length in bits is surely the signal's; one without a unit may be the message's.
            if (confidence > 0) {
                return new Match(field, field == Field.BITS && unit.startsWith("bit") ? Field.SURE : confidence, unit);
            }
        }
        return null;
    }

    private static Field mapped(Settings.Entry mapping) {
        String wanted = letters(Names.fold(mapping.value())).replaceFirst("ms$", "");
        return Arrays.stream(Field.values())
                .filter(field -> field.confidence(wanted) > 0)
                .findFirst()
                .orElseThrow(() -> new Problems()
                        .fatal(
                                mapping.where(),
                                Problems.quote(mapping.value()) + " is not a column of a signal table",
                                "Use one of: "
                                        + Arrays.stream(Field.values())
                                                .map(Field::toString)
                                                .collect(Collectors.joining(", "))));
    }

    private static String letters(String text) {
        return NO_LETTER.matcher(text).replaceAll("");
    }

    /** Takes the row below the header, and returns whether it states the columns' units and no signal. */
    boolean takeUnits(Sheet.Row below) {
        Map<Field, String> units = new EnumMap<>(Field.class);
        columns.forEach((field, column) -> {
            Matcher unit = UNIT.matcher("in " + Names.fold(below.text(column)));
            if (unit.matches()) {
                units.put(field, unit.group(2));
            }
        });
        boolean hasFigures = Stream.of(Field.BITS, Field.PERIOD)
                .anyMatch(field -> below.text(column(field)).chars().anyMatch(Character::isDigit));
        if (hasFigures || !(units.containsKey(Field.BITS) || units.containsKey(Field.PERIOD))) {
            return false;
        }
        units.forEach((field, unit) -> matches.put(field, new Match(field, MAPPED, unit)));
        return true;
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

    /** The unit that the header names, or else the usual one. */
    String unit(Field field, String usual) {
        Match match = matches.get(field);
        return match == null || match.unit().isEmpty() ? usual : match.unit();
    }

    /** The titled columns that hold no field: ECUs of a matrix, or of no interest. */
    List<Integer> otherColumns() {
        return IntStream.range(0, row.cells().size())
                .filter(column ->
                        !columns.containsValue(column) && !title(column).isEmpty())
                .boxed()
                .toList();
    }
}
