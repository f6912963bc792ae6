package org.flexslot.formats.table;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.model.database.Names;

/**
 * What a header cell says.
 *
 * @param unit of time or length; empty if it names none
 * @param aside what it has in brackets, if that is no such unit
 */
record Title(Field field, int confidence, String unit, String aside) {
    /** The user's word beats any header. */
    static final int MAPPED = 3;

    private static final int LONGEST = 200;
    private static final String UNITS = "ms|msec|s|sec|us|µs|μs|hz|bits?|bytes?|毫秒|秒|字节";
    private static final Pattern UNIT_APART = Pattern.compile("(.*?\\p{L})[^\\p{L}]+(?:in )?(" + UNITS + ")[^\\p{L}]*");
    private static final Pattern UNIT_JOINED = Pattern.compile("(.*?)(ms|us|hz|bits?|bytes?)");
    private static final Pattern ONLY_UNIT = Pattern.compile("[^\\p{L}\\d]*(?:in )?(" + UNITS + ")[^\\p{L}\\d]*");
    private static final Pattern ASIDE = Pattern.compile("\\((.*?)\\)|\\[(.*?)]");
    private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\d]");
    private static final Pattern MARK = Pattern.compile("\\p{M}");
    private static final Pattern HAN = Pattern.compile("\\p{IsHan}+");
    private static final Pattern LANGUAGE_BREAK = Pattern.compile("[\\r\\n]+| / ");

    /** Takes the cell with its line breaks. A title in two languages counts by the one that is understood best. */
    static Optional<Title> of(String cell) {
        if (cell.isBlank() || cell.length() > LONGEST) {
            return Optional.empty();
        }
        String whole = plain(cell);
        Set<String> readings = new LinkedHashSet<>(List.of(whole));
        String latin = HAN.matcher(whole).replaceAll(" ").strip();
        if (!latin.equals(whole)) {
            // The Latin part says as much, unless it is only a unit.
            readings.add(latin);
            readings.add(HAN.matcher(whole).results().map(MatchResult::group).collect(Collectors.joining()));
        }
        Optional<Title> best = readings.stream()
                .flatMap(reading -> match(reading).stream())
                .min(Comparator.comparingInt(title -> -title.confidence()));
        List<Title> lines = LANGUAGE_BREAK
                .splitAsStream(cell)
                .filter(line -> !line.isBlank())
                .map(line -> match(plain(line)).orElse(null))
                .toList();
        // Lines are translations only if all agree: "Cycle Time" over "Fast" is another column.
        if (best.isEmpty()
                && lines.size() > 1
                && lines.stream()
                        .allMatch(line ->
                                line != null && line.field() == lines.get(0).field())) {
            best = Optional.of(lines.get(0));
        }
        return best.map(title -> title.unit().isEmpty() ? title.withUnit(unitIn(whole)) : title);
    }

    /** A column that the user has named, in the unit of its title. */
    static Title mapped(Field field, String cell) {
        return new Title(field, MAPPED, unitIn(plain(cell)), "");
    }

    /** A title below a group, with the group's unit if it has none and that one suits it. */
    static String withUnitOf(String group, String cell) {
        String unit = unitIn(plain(group));
        boolean isLength = unit.matches("bits?|bytes?|字节");
        boolean takesIt = !unit.isEmpty()
                && of(cell).filter(title -> title.unit().isEmpty()
                                && (isLength
                                        ? title.field() == Field.BITS || title.field() == Field.MESSAGE_BYTES
                                        : title.field().isTime()))
                        .isPresent();
        return takesIt ? cell + " [" + unit + "]" : cell;
    }

    /** The unit in a cell that holds nothing else. */
    static Optional<String> unitCell(String cell) {
        Matcher unit = ONLY_UNIT.matcher(plain(cell));
        return unit.matches() ? Optional.of(unit.group(1)) : Optional.empty();
    }

    static String letters(String text) {
        return NO_LETTER.matcher(plain(text)).replaceAll("");
    }

    Title withUnit(String newUnit) {
        return newUnit.isEmpty() ? this : new Title(field, confidence, newUnit, "");
    }

    private static Optional<Title> match(String plain) {
        String letters = NO_LETTER.matcher(ASIDE.matcher(plain).replaceAll("")).replaceAll("");
        Matcher apart = UNIT_APART.matcher(plain);
        Matcher joined = UNIT_JOINED.matcher(letters);
        Matcher withUnit = apart.matches() ? apart : joined.matches() ? joined : null;
        String stem = withUnit == null
                ? letters
                : NO_LETTER.matcher(withUnit.group(1)).replaceAll("");
        String unit = withUnit == null ? "" : withUnit.group(2);
        String aside = ASIDE.matcher(plain).results().map(MatchResult::group).collect(Collectors.joining());
        for (boolean isWhole : List.of(true, false)) {
            for (Field field : Field.values()) {
                int confidence = field.confidence(isWhole ? letters : stem);
                boolean takesUnit = field.isTime()
                        || field == Field.BITS
                        || field == Field.MESSAGE_BYTES
                        || field == Field.OFFSET
                        || field == Field.START_BIT;
                if (confidence > 0 && (isWhole || takesUnit)) {
                    if (field == Field.START_BIT && aside.matches(".*[lm]sb.*")) {
                        return Optional.of(
                                new Title(aside.contains("lsb") ? Field.LSB_BIT : Field.MSB_BIT, confidence, "", ""));
                    }
                    // A length in bits is surely the signal's; one without a unit may be the message's.
                    boolean isSure = field == Field.BITS && unit.startsWith("bit");
                    return Optional.of(
                            new Title(field, isSure ? Field.SURE : confidence, unit, unit.isEmpty() ? aside : ""));
                }
            }
        }
        return Optional.empty();
    }

    private static String unitIn(String plain) {
        Matcher apart = UNIT_APART.matcher(plain);
        return ASIDE.matcher(plain)
                .results()
                .flatMap(aside -> unitCell(aside.group()).stream())
                .findFirst()
                .orElseGet(() -> apart.matches() ? apart.group(2) : "");
    }

    private static String plain(String text) {
        return MARK.matcher(Names.fold(Normalizer.normalize(Names.clean(text), Normalizer.Form.NFKD)))
                .replaceAll("");
    }
}
