package org.flexslot.formats.dbc;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.model.database.Names;

/** The attributes of a DBC file: their definitions, defaults, and values for nodes, messages and signals. */
final class DbcAttributes {
    private static final Pattern DEFINITION =
            Pattern.compile("(?:\\w++\\s*+)?\"([^\"]*+)\"\\s*+ENUM(.*)", Pattern.DOTALL);
    private static final Pattern DEFAULT = Pattern.compile("\"([^\"]*+)\"(.*)", Pattern.DOTALL);
    private static final Pattern VALUE = Pattern.compile(
            "\"([^\"]*+)\"\\s*+(?:BU_\\s++([^\\s\"]++)|BO_\\s++(\\d{1,12})|SG_\\s++(\\d{1,12})\\s++([^\\s\"]++))(.*)",
            Pattern.DOTALL);
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"");

    /** What flexslot reads, under the names that tools use. */
    enum Attribute {
        CYCLE_TIME("genmsgcycletime", "cycletime", "msgcycletime"),
        SIGNAL_CYCLE_TIME("gensigcycletime", "sigcycletime"),
        SEND_TYPE("genmsgsendtype", "msgsendtype", "sendtype"),
        SIGNAL_SEND_TYPE("gensigsendtype", "sigsendtype"),
        LEAST_GAP("genmsgdelaytime"),
        START_VALUE("gensigstartvalue"),
        LONG_NAME("systemsignallongsymbol", "systemmessagelongsymbol", "systemnodelongsymbol");

        private final List<String> names;

        Attribute(String... names) {
            this.names = List.of(names);
        }

        static Optional<Attribute> of(String name) {
            String folded = Names.fold(name).strip();
            for (Attribute attribute : values()) {
                if (attribute.names.contains(folded)) {
                    return Optional.of(attribute);
                }
            }
            return Optional.empty();
        }
    }

    record Value(String text, int line, boolean isDefault) {}

    private record Key(Attribute attribute, String owner) {}

    private final Map<Attribute, List<String>> enumerations = new EnumMap<>(Attribute.class);
    private final Map<Attribute, Value> defaults = new EnumMap<>(Attribute.class);
    private final Map<Key, Value> values = new HashMap<>();
    private final Set<String> unknownTimings = new TreeSet<>();

    void define(String body) {
        Matcher match = DEFINITION.matcher(body);
        if (match.matches()) {
            Attribute.of(match.group(1))
                    .ifPresent(known -> enumerations.put(
                            known,
                            QUOTED.matcher(match.group(2))
                                    .results()
                                    .map(name -> name.group(1))
                                    .toList()));
        }
    }

    void setDefault(DbcStatements.Statement statement) {
        Matcher match = DEFAULT.matcher(statement.body());
        if (match.matches()) {
            Attribute.of(match.group(1))
                    .ifPresent(
                            known -> defaults.put(known, new Value(unquote(match.group(2)), statement.line(), true)));
        }
    }

    void set(DbcStatements.Statement statement) {
        Matcher match = VALUE.matcher(statement.body());
        if (!match.matches()) {
            return;
        }
        String owner = match.group(2) != null
                ? DbcKeys.node(match.group(2))
                : match.group(3) != null
                        ? DbcKeys.message(match.group(3))
                        : DbcKeys.signal(match.group(4), match.group(5));
        Optional<Attribute> attribute = Attribute.of(match.group(1));
        attribute.ifPresent(known ->
                values.put(new Key(known, owner), new Value(unquote(match.group(6)), statement.line(), false)));
        String name = Names.fold(match.group(1));
        if (attribute.isEmpty()
                && (name.contains("cycle")
                        || name.contains("period")
                        || name.contains("zyklus")
                        || name.contains("deadline"))) {
            unknownTimings.add(match.group(1));
        }
    }

    /** The owner's value or the default, with an enumeration's number replaced by its name. */
    Optional<Value> get(Attribute attribute, String owner) {
        Value value = values.getOrDefault(new Key(attribute, owner), defaults.get(attribute));
        List<String> names = enumerations.getOrDefault(attribute, List.of());
        if (value != null
                && !names.isEmpty()
                && !value.isDefault()
                && value.text().matches("\\d{1,4}")
                && Integer.parseInt(value.text()) < names.size()) {
            return Optional.of(new Value(names.get(Integer.parseInt(value.text())), value.line(), false));
        }
        return Optional.ofNullable(value).filter(stated -> !stated.text().isEmpty());
    }

    /** Attributes in use that sound like timing, and are not read. */
    Set<String> unknownTimings() {
        return unknownTimings;
    }

    private static String unquote(String text) {
        return Names.clean(text.replace("\"", ""));
    }
}
