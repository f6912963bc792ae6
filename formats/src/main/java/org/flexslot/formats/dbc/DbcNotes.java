package org.flexslot.formats.dbc;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Names;

/** What a DBC file says of its nodes, messages and signals in statements of their own, by {@link DbcKeys}. */
final class DbcNotes {
    private static final String SIGNAL = "(\\d{1,12})\\s++([^\\s:\"]++)";
    private static final Pattern COMMENT = Pattern.compile(
            "(?:BU_\\s++([^\\s\"]++)|BO_\\s++(\\d{1,12})|SG_\\s++" + SIGNAL + ")\\s*+\"(.*)\"[\\s;]*+", Pattern.DOTALL);
    private static final Pattern ABOUT_SIGNAL = Pattern.compile(SIGNAL + "(.*)", Pattern.DOTALL);
    private static final Pattern VALUE_TABLE = Pattern.compile("([^\\s\"]++)(.*)", Pattern.DOTALL);
    private static final Pattern LABEL =
            Pattern.compile("([-+]?\\d{1,40}+(?:\\.\\d{1,20}+)?)\\s*+\"((?:[^\"\\\\]++|\\\\.)*+)\"", Pattern.DOTALL);
    private static final Pattern TRANSMITTERS = Pattern.compile("(\\d{1,12})\\s*+:(.*)", Pattern.DOTALL);
    private static final Pattern FLOATING = Pattern.compile(SIGNAL + "[\\s:]*+[12]");
    private static final Pattern CODES = Pattern.compile("(\\d{1,18})\\s*+-\\s*+(\\d{1,18})");
    private static final Pattern SEPARATOR = Pattern.compile("[\\s,;:]+");

    /** Ranges of a selector's values are spelled out, and no PDU has more layouts than this. */
    private static final int MOST_CODES = 4096;

    /** A selector's name, and its values for which a signal is there. */
    record Multiplexing(String selector, List<Long> codes) {}

    record Group(String name, List<String> signals) {}

    final Map<String, String> comments = new HashMap<>();
    final Map<String, List<String>> transmitters = new HashMap<>();
    final Set<String> floating = new HashSet<>();
    final Map<String, Multiplexing> multiplexing = new HashMap<>();
    final Map<String, List<Group>> groups = new HashMap<>();

    private final Map<String, String> labels = new HashMap<>();
    private final Map<String, String> valueTables = new HashMap<>();

    void take(DbcStatements.Statement statement) {
        String body = statement.body();
        switch (statement.keyword()) {
            case "CM_" -> match(COMMENT, body, this::takeComment);
            case "VAL_" ->
                match(ABOUT_SIGNAL, body, m -> labels.put(DbcKeys.signal(m.group(1), m.group(2)), m.group(3)));
            case "VAL_TABLE_" -> match(VALUE_TABLE, body, m -> valueTables.put(m.group(1), m.group(2)));
            case "BO_TX_BU_" ->
                match(TRANSMITTERS, body, m -> transmitters.put(DbcKeys.message(m.group(1)), words(m.group(2))));
            case "SIG_VALTYPE_" -> match(FLOATING, body, m -> floating.add(DbcKeys.signal(m.group(1), m.group(2))));
            case "SG_MUL_VAL_" -> match(ABOUT_SIGNAL, body, this::takeMultiplexing);
            case "SIG_GROUP_" ->
                match(
                        ABOUT_SIGNAL,
                        body,
                        m -> groups.computeIfAbsent(DbcKeys.message(m.group(1)), key -> new ArrayList<>())
                                .add(new Group(
                                        Names.clean(m.group(2)),
                                        words(m.group(3).substring(m.group(3).indexOf(':') + 1)))));
            default -> {}
        }
    }

    /** In rising order. A signal may name a table in place of listing its values. */
    List<Coding.Label> labels(String signal) {
        String text = labels.get(signal);
        if (text == null) {
            return List.of();
        }
        SortedMap<BigDecimal, String> byValue = new TreeMap<>();
        Matcher label = LABEL.matcher(valueTables.getOrDefault(text.strip(), text));
        while (label.find()) {
            byValue.put(Quantities.number(label.group(1)), Names.clean(unescape(label.group(2))));
        }
        return byValue.entrySet().stream()
                .map(entry -> new Coding.Label(Coding.Range.of(entry.getKey(), entry.getKey()), entry.getValue()))
                .toList();
    }

    static List<String> words(String list) {
        return SEPARATOR
                .splitAsStream(list)
                .map(Names::clean)
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private void takeComment(Matcher comment) {
        String owner = comment.group(1) != null
                ? DbcKeys.node(comment.group(1))
                : comment.group(2) != null
                        ? DbcKeys.message(comment.group(2))
                        : DbcKeys.signal(comment.group(3), comment.group(4));
        comments.put(owner, Names.cleanLines(unescape(comment.group(5))));
    }

    private void takeMultiplexing(Matcher statement) {
        List<Long> codes = CODES.matcher(statement.group(3))
                .results()
                .flatMapToLong(
                        range -> LongStream.rangeClosed(Long.parseLong(range.group(1)), Long.parseLong(range.group(2)))
                                .limit(MOST_CODES))
                .distinct()
                .sorted()
                .boxed()
                .toList();
        if (!codes.isEmpty()) {
            multiplexing.put(
                    DbcKeys.signal(statement.group(1), statement.group(2)),
                    new Multiplexing(words(statement.group(3)).get(0), codes));
        }
    }

    private static String unescape(String text) {
        return text.replace("\\\"", "\"");
    }

    private static void match(Pattern pattern, String text, Consumer<Matcher> action) {
        Matcher match = pattern.matcher(text);
        if (match.matches()) {
            action.accept(match);
        }
    }
}
