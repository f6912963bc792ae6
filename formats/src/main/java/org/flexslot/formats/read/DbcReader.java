package org.flexslot.formats.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.Coding;
import org.flexslot.model.VariantSet;

/** Reads a CAN database: messages, their signals, senders and cycle times. Sections may come in any order. */
final class DbcReader {
    private static final String NO_NODE = "Vector__XXX";
    private static final String NUMBER = "\\s*+([-+.\\deE]{1,40}+)\\s*+";
    private static final Pattern MESSAGE =
            Pattern.compile("(\\d{1,12})\\s++([^\\s:]++)\\s*+:\\s*+\\d++\\s*+([^\\s;/]*+).*");
    private static final Pattern SIGNAL = Pattern.compile(
            "([^\\s:]++)\\s*+(M|m\\d*+M?)?\\s*+:\\s*+\\d++\\s*+\\|\\s*+(\\d{1,9})\\s*+@\\s*+([01])\\s*+([-+])"
                    + "\\s*+\\(" + NUMBER + "," + NUMBER + "\\)\\s*+\\[[^\\]]*+\\]\\s*+\"(.*)\"([^\"/]*+)(?://.*)?");
    private static final String CYCLE_TIME = "(?i)\"\\s*(?:GenMsg)?CycleTime\\s*\"\\s*";
    private static final Pattern CYCLE = Pattern.compile(CYCLE_TIME + "BO_\\s++(\\d{1,12})\\s++(.*)", Pattern.DOTALL);
    private static final Pattern DEFAULT_CYCLE = Pattern.compile(CYCLE_TIME + "(.*)", Pattern.DOTALL);
    private static final Pattern TRANSMITTERS = Pattern.compile("(\\d{1,12})\\s*+:(.*)", Pattern.DOTALL);
    private static final Pattern FLOATING = Pattern.compile("(\\d{1,12})\\s++([^\\s:]++)[\\s:]*+[12]");
    private static final Pattern NODE_SEPARATOR = Pattern.compile("[\\s,;:]+");

    private record Message(long id, String name, String sender, List<DbcStatements.Statement> signals) {}

    private final Path file;
    private final Source source;
    private final List<Message> messages = new ArrayList<>();
    private final Map<Long, Long> cycleTimes = new HashMap<>();
    private final Map<Long, List<String>> transmitters = new HashMap<>();
    private final Set<String> floating = new HashSet<>();
    private final List<String> strayLines = new ArrayList<>();
    private final List<String> multiplexed = new ArrayList<>();
    private final List<String> sharedMessages = new ArrayList<>();
    private long defaultCycleTime;

    private DbcReader(Path file, Source source) {
        this.file = file;
        this.source = source;
    }

    static void read(TextFile file, Source source) {
        DbcReader reader = new DbcReader(file.path(), source);
        DbcStatements.of(file, source.problems()).forEach(reader::take);
        reader.messages.forEach(reader::addSignals);
        reader.mention(reader.strayLines, "line(s) are not DBC and were passed over");
        reader.mention(
                reader.multiplexed,
                "multiplexed signal(s) each get bits of their own, in every period of their message");
        reader.mention(reader.sharedMessages, "message(s) have several transmitters, and are scheduled for the first");
    }

    private void take(DbcStatements.Statement statement) {
        String body = statement.body();
        switch (statement.keyword()) {
            case "BO_" -> takeMessage(statement);
            case "SG_" -> {
                if (messages.isEmpty()) {
                    source.problems()
                            .add(where(statement), "a signal comes before any message", "Put it below its BO_ line");
                } else {
                    messages.get(messages.size() - 1).signals().add(statement);
                }
            }
            case "BA_" ->
                match(CYCLE, body).ifPresent(m -> cycleTimes.put(id(m.group(1)), cycleTime(m.group(2), statement)));
            case "BA_DEF_DEF_" ->
                match(DEFAULT_CYCLE, body).ifPresent(m -> defaultCycleTime = cycleTime(m.group(1), statement));
            case "BO_TX_BU_" ->
                match(TRANSMITTERS, body).ifPresent(m -> transmitters.put(id(m.group(1)), nodes(m.group(2))));
            case "SIG_VALTYPE_" ->
                match(FLOATING, body).ifPresent(m -> floating.add(id(m.group(1)) + " " + m.group(2)));
            case "" -> strayLines.add(Integer.toString(statement.line()));
            default -> {}
        }
    }

    private void takeMessage(DbcStatements.Statement statement) {
        Matcher match = MESSAGE.matcher(statement.body());
        if (match.matches()) {
            messages.add(
                    new Message(id(match.group(1)), Names.clean(match.group(2)), match.group(3), new ArrayList<>()));
        } else {
            source.problems()
                    .add(
                            where(statement),
                            Problems.quote(statement.body()) + " is not a message",
                            "Write BO_ ID NAME: LENGTH SENDER");
            messages.add(new Message(-1, "", "", new ArrayList<>()));
        }
    }

    private void addSignals(Message message) {
        List<String> senders = Stream.concat(
                        nodes(message.sender()).stream(), transmitters.getOrDefault(message.id(), List.of()).stream())
                .distinct()
                .toList();
        long period = cycleTimes.getOrDefault(message.id(), defaultCycleTime);
        if (senders.size() > 1 && period > 0) {
            sharedMessages.add(message.name());
        }
        for (DbcStatements.Statement statement : message.signals()) {
            Matcher match = SIGNAL.matcher(statement.body());
            Optional<Coding> coding = match.matches() ? coding(message, match) : Optional.empty();
            if (coding.isEmpty() || Integer.parseInt(match.group(3)) == 0) {
                source.problems()
                        .add(
                                where(statement),
                                Problems.quote(statement.body()) + " is not a signal",
                                "Write SG_ NAME : START|LENGTH@ORDER+ (FACTOR,OFFSET) [MIN|MAX] \"UNIT\" RECEIVERS, with a length above 0");
                continue;
            }
            String name = Names.clean(match.group(1));
            if (message.name().equalsIgnoreCase("VECTOR__INDEPENDENT_SIG_MSG")) {
                source.skip(name, "in no message");
                continue;
            }
            if (match.group(2) != null && match.group(2).startsWith("m") && period > 0) {
                multiplexed.add(name);
            }
            source.add(new RawSignal(
                    name,
                    message.name(),
                    senders.isEmpty() ? "" : senders.get(0),
                    nodes(match.group(9)),
                    Integer.parseInt(match.group(3)),
                    RawSignal.Timing.every(period),
                    false,
                    VariantSet.NONE,
                    coding.get(),
                    where(statement)));
        }
    }

    private Optional<Coding> coding(Message message, Matcher signal) {
        Coding.Type type = floating.contains(message.id() + " " + signal.group(1))
                ? Coding.Type.FLOAT
                : signal.group(5).equals("-") ? Coding.Type.SIGNED : Coding.Type.UNSIGNED;
        try {
            return Optional.of(new Coding(
                    Quantities.number(signal.group(6)),
                    Quantities.number(signal.group(7)),
                    Names.clean(signal.group(8)),
                    type,
                    signal.group(4).equals("0") ? Coding.ByteOrder.BIG : Coding.ByteOrder.LITTLE));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private long cycleTime(String value, DbcStatements.Statement statement) {
        String text = value.replace("\"", "");
        try {
            return text.isBlank() ? 0 : Quantities.micros(text, "ms", Quantities.Dot.DECIMAL);
        } catch (IllegalArgumentException e) {
            source.problems()
                    .add(
                            where(statement),
                            "the cycle time " + Problems.quote(text) + " " + e.getMessage(),
                            "Give milliseconds, or 0 for a message that is not cyclic");
            return 0;
        }
    }

    private static long id(String digits) {
        return Long.parseLong(digits);
    }

    private static List<String> nodes(String list) {
        return NODE_SEPARATOR
                .splitAsStream(list)
                .map(Names::clean)
                .filter(node -> !node.isEmpty() && !node.equalsIgnoreCase(NO_NODE))
                .toList();
    }

    private static Optional<Matcher> match(Pattern pattern, String text) {
        return Optional.of(pattern.matcher(text)).filter(Matcher::matches);
    }

    private void mention(List<String> names, String what) {
        if (!names.isEmpty()) {
            source.notice(file + ": " + names.size() + " " + what + ": " + Problems.some(names));
        }
    }

    private Location where(DbcStatements.Statement statement) {
        return Location.line(file, statement.line());
    }
}
