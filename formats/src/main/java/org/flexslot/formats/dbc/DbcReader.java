package org.flexslot.formats.dbc;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SendTypes;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Reads a CAN database: messages with their layouts and timing, and signals with their meaning. Sections may come in any order. */
public final class DbcReader {
    private static final String NUMBER = "\\s*+([-+.\\deE]{1,400}+)\\s*+";
    private static final Pattern MESSAGE =
            Pattern.compile("(\\d{1,12})\\s++([^\\s:]++)\\s*+:\\s*+(\\d{1,6})\\s*+([^\\s;/]*+).*");
    private static final Pattern SIGNAL = Pattern.compile(
            "(?<name>[^\\s:]++)\\s*+(?<mux>M|m(?<code>\\d{0,18}+)M?)?\\s*+:\\s*+"
                    + "(?<start>\\d{1,7})\\s*+\\|\\s*+(?<bits>\\d{1,9})\\s*+@\\s*+(?<order>[01])\\s*+(?<sign>[-+])"
                    + "\\s*+\\((?<scale>[^)]*+)\\)\\s*+\\[(?<limits>[^\\]]*+)\\]\\s*+\"(?<unit>.*)\"(?<receivers>[^\"/]*+)(?://.*)?");
    private static final Pattern SCALE = Pattern.compile(NUMBER + "," + NUMBER);
    private static final Pattern LIMITS = Pattern.compile(NUMBER + "\\|" + NUMBER);

    private record Message(String id, String name, int bytes, String sender, List<DbcStatements.Statement> signals) {}

    private final Path file;
    private final Source source;
    private final List<Message> messages = new ArrayList<>();
    private final List<String> nodes = new ArrayList<>();
    private final DbcAttributes attributes = new DbcAttributes();
    private final DbcNotes notes = new DbcNotes();
    private final Map<String, List<String>> remarks = new LinkedHashMap<>();

    private DbcReader(Path file, Source source) {
        this.file = file;
        this.source = source;
    }

    public static void read(TextFile file, Source source) {
        DbcReader reader = new DbcReader(file.path(), source);
        DbcStatements.of(file, source.errors()).forEach(reader::take);
        reader.nodes.forEach(name -> reader.nodes(List.of(name))
                .forEach(node -> source.add(
                        Node.named(node).withComment(reader.notes.comments.getOrDefault(DbcKeys.node(name), "")))));
        reader.messages.forEach(reader::add);
        reader.remarks.forEach((what, names) -> source.findings().notice(file.path(), names, what));
        source.findings()
                .notice(
                        file.path(),
                        reader.attributes.unknownTimings(),
                        "attribute(s) on timing are not read; GenMsgCycleTime and GenSigCycleTime are, and a table from flexslot convert takes any time");
    }

    private void take(DbcStatements.Statement statement) {
        switch (statement.keyword()) {
            case "BU_" -> nodes.addAll(DbcNotes.words(statement.body()));
            case "BO_" -> takeMessage(statement);
            case "SG_" -> {
                if (messages.isEmpty()) {
                    source.errors()
                            .add(
                                    where(statement.line()),
                                    "a signal comes before any message",
                                    "Put it below its BO_ line");
                } else {
                    messages.get(messages.size() - 1).signals().add(statement);
                }
            }
            case "BA_DEF_" -> attributes.define(statement.body());
            case "BA_DEF_DEF_" -> attributes.setDefault(statement);
            case "BA_" -> attributes.set(statement);
            case "" -> remark("line(s) are not DBC and were passed over", Integer.toString(statement.line()));
            default -> notes.take(statement);
        }
    }

    private void takeMessage(DbcStatements.Statement statement) {
        Matcher match = MESSAGE.matcher(statement.body());
        if (match.matches()) {
            messages.add(new Message(
                    match.group(1),
                    Names.clean(match.group(2)),
                    Integer.parseInt(match.group(3)),
                    match.group(4),
                    new ArrayList<>()));
        } else {
            source.errors()
                    .add(
                            where(statement.line()),
                            Errors.quote(statement.body()) + " is not a message",
                            "Write BO_ ID NAME: LENGTH SENDER");
            messages.add(new Message("0", "", 0, "", new ArrayList<>()));
        }
    }

    private void add(Message message) {
        String key = DbcKeys.message(message.id());
        String name = longName(key, message.name());
        List<String> senders = nodes(
                Stream.concat(Stream.of(message.sender()), notes.transmitters.getOrDefault(key, List.of()).stream())
                        .toList());
        String sender = senders.isEmpty() ? "" : senders.get(0);
        Timing timing = timing(key, name);
        if (senders.size() > 1 && timing.isCyclic()) {
            remark("message(s) have several transmitters, and are scheduled for the first", name);
        }
        Map<String, Integer> indices = new HashMap<>();
        Map<Matcher, Integer> lines = new LinkedHashMap<>();
        for (DbcStatements.Statement statement : message.signals()) {
            Matcher line = SIGNAL.matcher(statement.body());
            Optional<Signal> signal =
                    line.matches() ? signal(message, line, sender, timing, statement.line()) : Optional.empty();
            if (signal.isEmpty()) {
                source.errors()
                        .add(
                                where(statement.line()),
                                Errors.quote(statement.body()) + " is not a signal",
                                "Write SG_ NAME : START|LENGTH@ORDER+ (FACTOR,OFFSET) [MIN|MAX] \"UNIT\" RECEIVERS, with a length above 0");
            } else if (isForUnusedSignals(message)) {
                source.findings().skip(signal.get().name(), "in no message");
            } else {
                lines.put(line, source.add(signal.get(), name));
                indices.put(line.group("name"), lines.get(line));
            }
        }
        List<SignalInstance> instances = new ArrayList<>();
        lines.forEach((line, index) -> instances.add(new SignalInstance(
                index,
                Integer.parseInt(line.group("start")),
                line.group("order").equals("0"),
                SignalInstance.NONE,
                selection(message, line, lines, indices))));
        List<Pdu.SignalGroup> groups = notes.groups.getOrDefault(key, List.of()).stream()
                .map(group -> new Pdu.SignalGroup(
                        group.name(),
                        group.signals().stream()
                                .map(indices::get)
                                .filter(Objects::nonNull)
                                .toList()))
                .toList();
        if (!isForUnusedSignals(message)) {
            source.add(new Pdu(
                    name,
                    message.bytes(),
                    Pdu.APPLICATION,
                    Long.parseLong(message.id()),
                    sender,
                    timing,
                    instances,
                    groups,
                    notes.comments.getOrDefault(key, "")));
        }
    }

    private static boolean isForUnusedSignals(Message message) {
        return message.name().equalsIgnoreCase("VECTOR__INDEPENDENT_SIG_MSG");
    }

    /** What is stated for the message wins over a default, be it the send type or the cycle time. */
    private Timing timing(String key, String name) {
        Optional<DbcAttributes.Value> cycle = attributes.get(DbcAttributes.Attribute.CYCLE_TIME, key);
        Optional<DbcAttributes.Value> stated = attributes.get(DbcAttributes.Attribute.SEND_TYPE, key);
        long period = micros(cycle);
        Timing.SendType type = sendType(stated);
        if (type == Timing.SendType.EVENT && period > 0) {
            if (cycle.orElseThrow().isDefault()) {
                period = 0;
            } else if (stated.orElseThrow().isDefault()) {
                type = Timing.SendType.UNSTATED;
            } else {
                remark("message(s) have a cycle time, but are sent on events by their send type", name);
            }
        }
        return new Timing(
                period, 0, Timing.NO_DEADLINE, micros(attributes.get(DbcAttributes.Attribute.LEAST_GAP, key)), type);
    }

    private Optional<Signal> signal(Message message, Matcher line, String sender, Timing ofMessage, int number) {
        String key = DbcKeys.signal(message.id(), line.group("name"));
        Matcher scale = SCALE.matcher(line.group("scale"));
        if (!scale.matches() || Integer.parseInt(line.group("bits")) == 0) {
            return Optional.empty();
        }
        Coding coding;
        try {
            coding = coding(
                    key,
                    line,
                    Coding.Scale.linear(Quantities.number(scale.group(1)), Quantities.number(scale.group(2))));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
        // Defaults are the same for all signals, and say nothing against what is stated for the message.
        Optional<DbcAttributes.Value> period = attributes
                .get(DbcAttributes.Attribute.SIGNAL_CYCLE_TIME, key)
                .or(() ->
                        attributes.get(DbcAttributes.Attribute.CYCLE_TIME, key).filter(value -> !value.isDefault()))
                .filter(value -> !value.isDefault() || ofMessage.equals(Timing.NONE));
        Timing timing = SendTypes.ofSignal(
                ofMessage,
                micros(period),
                sendType(attributes
                        .get(DbcAttributes.Attribute.SIGNAL_SEND_TYPE, key)
                        .filter(value -> !value.isDefault())));
        return Optional.of(new Signal(
                longName(key, Names.clean(line.group("name"))),
                sender,
                nodes(DbcNotes.words(line.group("receivers"))),
                Integer.parseInt(line.group("bits")),
                timing,
                false,
                VariantSet.NONE,
                coding,
                notes.comments.getOrDefault(key, ""),
                where(number)));
    }

    private Coding coding(String key, Matcher line, List<Coding.Scale> scales) {
        Coding.Type plain = line.group("sign").equals("-") ? Coding.Type.SIGNED : Coding.Type.UNSIGNED;
        Matcher limits = LIMITS.matcher(line.group("limits"));
        Optional<BigDecimal> lower = limits.matches() ? number(limits.group(1), line) : Optional.empty();
        Optional<BigDecimal> upper = limits.matches() ? number(limits.group(2), line) : Optional.empty();
        // [0|0] is how DBC says that there are no limits.
        boolean isLimited = Stream.concat(lower.stream(), upper.stream()).anyMatch(limit -> limit.signum() != 0);
        return new Coding(
                notes.floating.contains(key) ? Coding.Type.FLOAT : plain,
                Coding.ByteOrder.of(line.group("order").equals("0")),
                Names.clean(line.group("unit")),
                scales,
                notes.labels(key),
                isLimited
                        ? List.of(new Coding.Limit(true, new Coding.Range(lower, false, upper, false), ""))
                        : List.of(),
                attributes.get(DbcAttributes.Attribute.START_VALUE, key).flatMap(value -> number(value.text(), line)));
    }

    private Optional<SignalInstance.Selection> selection(
            Message message, Matcher line, Map<Matcher, Integer> lines, Map<String, Integer> indices) {
        DbcNotes.Multiplexing extended = notes.multiplexing.get(DbcKeys.signal(message.id(), line.group("name")));
        if (extended != null && indices.containsKey(extended.selector())) {
            return Optional.of(new SignalInstance.Selection(indices.get(extended.selector()), extended.codes()));
        } else if (line.group("code") == null || line.group("code").isEmpty()) {
            return Optional.empty();
        }
        return lines.entrySet().stream()
                .filter(other -> "M".equals(other.getKey().group("mux"))
                        || "m".equals(other.getKey().group("mux")))
                .findFirst()
                .map(selector ->
                        new SignalInstance.Selection(selector.getValue(), List.of(Long.parseLong(line.group("code")))));
    }

    private Optional<BigDecimal> number(String text, Matcher line) {
        try {
            return Optional.of(Quantities.number(text));
        } catch (IllegalArgumentException e) {
            remark("signal(s) have a limit or start value that is no number, and go without it", line.group("name"));
            return Optional.empty();
        }
    }

    private Timing.SendType sendType(Optional<DbcAttributes.Value> value) {
        Optional<Timing.SendType> type =
                SendTypes.of(value.map(DbcAttributes.Value::text).orElse(""));
        if (value.isPresent() && (type.isEmpty() || value.get().text().matches("\\d+"))) {
            remark(
                    "send type(s) are not known, so the cycle time alone decides",
                    Errors.quote(value.get().text()));
        }
        return type.orElse(Timing.SendType.UNSTATED);
    }

    private long micros(Optional<DbcAttributes.Value> value) {
        try {
            return value.map(time -> Quantities.micros(time.text(), "ms", Quantities.Dot.DECIMAL))
                    .orElse(0L);
        } catch (IllegalArgumentException e) {
            source.errors()
                    .add(
                            where(value.orElseThrow().line()),
                            "the time " + Errors.quote(value.orElseThrow().text()) + " " + e.getMessage(),
                            "Give milliseconds, or 0 for a message that is not cyclic");
            return 0;
        }
    }

    /** DBC cuts names at 32 characters, and keeps the whole in an attribute. */
    private String longName(String key, String shortened) {
        Optional<String> name = attributes
                .get(DbcAttributes.Attribute.LONG_NAME, key)
                .filter(value -> !value.isDefault())
                .map(DbcAttributes.Value::text);
        name.ifPresent(whole -> source.addLongName(shortened, whole));
        return name.orElse(shortened);
    }

    private List<String> nodes(List<String> names) {
        return names.stream()
                .map(Names::clean)
                .filter(name -> !NodeNames.isPlaceholder(name))
                .map(name -> longName(DbcKeys.node(name), name))
                .distinct()
                .toList();
    }

    private void remark(String what, String name) {
        List<String> names = remarks.computeIfAbsent(what, key -> new ArrayList<>());
        if (!name.startsWith("'") || !names.contains(name)) {
            names.add(name);
        }
    }

    private Location where(int line) {
        return Location.line(file, line);
    }
}
