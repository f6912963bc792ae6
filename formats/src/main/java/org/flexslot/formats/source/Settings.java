package org.flexslot.formats.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** Bus settings and ECU roles, each with its origin, from flags, a settings file, or the input itself. */
public final class Settings {
    /** Those marked as named take an ECU or a column: {@code pin ESP = A}. Buffers may. */
    public enum Key {
        CYCLE,
        PAYLOAD,
        BIT_RATE,
        PROTOCOL,
        SINGLE_CHANNEL,
        BYTE_ORDER,
        COMMON,
        GATEWAY,
        ECUS,
        VARIANTS,
        ENCODING,
        CLUSTER,
        ARXML_RELEASE,
        PROFILE,
        UPDATE_BITS,
        GATEWAY_DELAY,
        COLD_START_NODES,
        BUFFERS,
        BUFFER_REUSE,
        STATIC_SLOTS,
        RESERVE,
        EVENT_GAP,
        ECU_DELAY,
        START_BIT,
        PIN,
        PRESENT,
        COLUMN;

        boolean isNamed() {
            return this == PIN || this == PRESENT || this == COLUMN;
        }

        @Override
        public String toString() {
            return Names.fold(name()).replace('_', '-');
        }
    }

    public record Entry(Key key, String name, String value, String where) {}

    private static final Pattern LINE = Pattern.compile("([A-Za-z_-]+)( [^=]*)?=(.*)");

    /** A # before a digit belongs to a name, as in "Door #2". */
    private static final Pattern COMMENT = Pattern.compile("(?:^|\\s)#(?!\\d).*");

    private final List<Entry> entries = new ArrayList<>();

    public Settings set(Key key, String value, Object where) {
        return set(key, "", value, where);
    }

    public Settings set(Key key, String name, String value, Object where) {
        entries.add(new Entry(key, Names.clean(name), Names.clean(value), where.toString()));
        return this;
    }

    /** Takes a line of the form {@code key = value}, and returns whether it is one with a known key. */
    public boolean setLine(String line, Object where) {
        Matcher match = LINE.matcher(Names.clean(line));
        if (!match.matches()) {
            return false;
        }
        String name = Objects.toString(match.group(2), "").strip();
        Optional<Key> key = Arrays.stream(Key.values())
                .filter(known ->
                        known.toString().equalsIgnoreCase(match.group(1).replace('_', '-'))
                                && (known.isNamed() != name.isEmpty() || known == Key.BUFFERS))
                .findAny();
        key.ifPresent(known -> set(known, name, match.group(3), where));
        return key.isPresent();
    }

    /** The same for a line that someone has typed, where a comment may follow the value. */
    public boolean setCommentedLine(String line, Object where) {
        int value = line.indexOf('=') + 1;
        return setLine(
                line.substring(0, value)
                        + COMMENT.matcher(Names.clean(line.substring(value))).replaceFirst(""),
                where);
    }

    /** Reads a settings file. */
    public static Settings read(Path file) {
        Settings settings = new Settings();
        Errors errors = new Errors();
        List<String> lines;
        try (InputFile input = InputFile.of(file)) {
            lines = TextFile.open(input, Optional.empty(), notice -> {})
                    .readAll()
                    .lines()
                    .toList();
        }
        for (int i = 0; i < lines.size(); i++) {
            String line = Names.clean(lines.get(i));
            Location where = Location.line(file, i + 1);
            if (!line.isEmpty() && !line.startsWith("#") && !settings.setCommentedLine(line, where)) {
                errors.add(
                        where,
                        Errors.quote(line) + " is not a setting",
                        "Write KEY = VALUE, with one of: "
                                + Arrays.stream(Key.values())
                                        .map(key -> key + (key.isNamed() ? " NAME" : ""))
                                        .collect(Collectors.joining(", ")));
            }
        }
        errors.throwIfAny();
        return settings;
    }

    /** These settings, and the other's where these have none. */
    public Settings over(Settings other) {
        Settings merged = new Settings();
        merged.entries.addAll(entries);
        other.entries.stream()
                .filter(entry -> entries.stream()
                        .noneMatch(own -> own.key() == entry.key() && own.name().equals(entry.name())))
                .forEach(merged.entries::add);
        return merged;
    }

    /** Only what says how to open a file: which cluster of it, in which encoding. */
    public Settings forOpening() {
        Settings some = new Settings();
        entries.stream()
                .filter(entry -> entry.key() == Key.CLUSTER || entry.key() == Key.ENCODING)
                .forEach(some.entries::add);
        return some;
    }

    public Optional<Entry> get(Key key) {
        return all(key).stream().findFirst();
    }

    public List<Entry> all(Key key) {
        return entries.stream().filter(entry -> entry.key() == key).toList();
    }
}
