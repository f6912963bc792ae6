package org.flexslot.formats.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Gathers the rows of each message into a PDU. Senders may each have a message of one name. */
final class MessageRows {
    static final int LONGEST_BYTES = 1 << 16;
    private static final Pattern SELECTION = Pattern.compile("(.+?) *= *(\\d[-.,\\d ]*+)");
    private static final Pattern PAGES = Pattern.compile("(\\d{1,18})(?: *(?:-|\\.\\.) *(\\d{1,18}))?(?:[, ]++|$)");
    private static final int MOST_PAGES = 4096;

    private record Entry(StartBits.Member member, int index, Timing ofMessage) {
        Sheet.Row row() {
            return member.row();
        }

        Signal signal() {
            return member.signal();
        }
    }

    private final Cells cells;
    private final Header header;
    private final StartBits startBits;
    private final Source source;
    private final Map<Membership.Message, List<Entry>> messages = new LinkedHashMap<>();

    MessageRows(Header header, Cells cells, StartBits startBits, Source source) {
        this.header = header;
        this.cells = cells;
        this.startBits = startBits;
        this.source = source;
    }

    /** Takes the timing that a signal's row states for its message, and the signal's index. */
    void add(Membership.Message message, Timing timing, StartBits.Member member, int index) {
        messages.computeIfAbsent(message, key -> new ArrayList<>()).add(new Entry(member, index, timing));
    }

    /** Adds all messages to the source, also these without signals. */
    void finish(List<Membership.Message> empty) {
        empty.forEach(message -> messages.put(message, List.of()));
        Map<Membership.Message, StartBits.Layout> layouts = new LinkedHashMap<>();
        messages.forEach((message, entries) -> layouts.put(
                message,
                new StartBits.Layout(
                        ofMessage(message, Field.MESSAGE_BYTES, text -> (long) bytes(text))
                                .orElse(0L)
                                .intValue(),
                        entries.stream().map(Entry::member).toList())));
        startBits.decide(layouts.values());
        messages.forEach((message, entries) -> source.add(
                pdu(message, entries, requireNonNull(layouts.get(message)).bytes())));
    }

    /** Any row of a message may state its length or its id. */
    private Optional<Long> ofMessage(Membership.Message message, Field field, Function<String, Long> parser) {
        SortedSet<Long> values = Stream.concat(Stream.ofNullable(message.own), message.rows.stream())
                .flatMap(row -> cells.optional(row, field, parser).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        if (values.size() > 1) {
            source.notice(message.rows.get(0).where() + ": the rows of " + Errors.quote(message.name)
                    + " differ in its " + field + ", and the largest is taken: " + values);
        }
        return values.isEmpty() ? Optional.empty() : Optional.of(values.last());
    }

    /** A message is as fast as its fastest row. Windows and deadlines are its signals'. */
    private static Timing timing(List<Entry> entries) {
        boolean isCyclic = entries.stream().anyMatch(entry -> entry.ofMessage().isCyclic());
        List<Timing> stated = entries.stream()
                .map(Entry::ofMessage)
                .filter(timing -> timing.isCyclic() == isCyclic)
                .toList();
        return new Timing(
                stated.stream().mapToLong(Timing::period).min().orElse(0),
                0,
                Timing.NO_DEADLINE,
                stated.stream()
                        .mapToLong(Timing::leastGap)
                        .filter(gap -> gap > 0)
                        .min()
                        .orElse(0),
                stated.stream()
                        .map(Timing::sendType)
                        .max(Comparator.naturalOrder())
                        .orElse(Timing.SendType.UNSTATED));
    }

    private Pdu pdu(Membership.Message message, List<Entry> entries, int bytes) {
        Map<String, Integer> indices = new HashMap<>();
        Map<String, List<Integer>> groups = new LinkedHashMap<>();
        for (Entry entry : entries) {
            indices.put(entry.signal().name(), entry.index());
            Names.split(cells.raw(entry.row(), Field.SIGNAL_GROUP), name -> false)
                    .forEach(group -> groups.computeIfAbsent(group, name -> new ArrayList<>())
                            .add(entry.index()));
        }
        return new Pdu(
                message.name,
                bytes,
                Pdu.APPLICATION,
                ofMessage(
                                message,
                                Field.MESSAGE_ID,
                                text -> Quantities.whole(
                                        text.replaceFirst("^(\\p{XDigit}+)[hH]$", "0x$1"), 0xFFFF_FFFFL))
                        .orElse(Pdu.NO_ID),
                message.sender,
                timing(entries),
                entries.stream().map(entry -> instance(entry, indices, bytes)).toList(),
                groups.entrySet().stream()
                        .map(group -> new Pdu.SignalGroup(group.getKey(), group.getValue()))
                        .toList(),
                "");
    }

    private int bytes(String text) {
        return Math.min(
                LONGEST_BYTES,
                (Math.min(8 * LONGEST_BYTES, Quantities.bits(text, header.unit(Field.MESSAGE_BYTES, "B"))) + 7) / 8);
    }

    private SignalInstance instance(Entry entry, Map<String, Integer> indices, int bytes) {
        return new SignalInstance(
                entry.index(),
                startBits.position(entry.member(), bytes),
                entry.signal().coding().byteOrder() == Coding.ByteOrder.BIG,
                SignalInstance.NONE,
                cells.optional(entry.row(), Field.MULTIPLEX, text -> selection(text, indices)));
    }

    private static SignalInstance.Selection selection(String text, Map<String, Integer> indices) {
        Matcher match = SELECTION.matcher(text);
        Integer selector = match.matches() ? indices.get(match.group(1)) : null;
        if (selector == null) {
            throw new IllegalArgumentException("is not a signal of its message with its values, such as Page=0 1");
        }
        return new SignalInstance.Selection(selector, pages(match.group(2)));
    }

    private static List<Long> pages(String list) {
        Set<Long> pages = new TreeSet<>();
        for (Matcher range = PAGES.matcher(list);
                range.regionStart() < list.length();
                range.region(range.end(), list.length())) {
            if (!range.lookingAt()) {
                throw new IllegalArgumentException("has no values such as 0 1 or 2-9");
            }
            long first = Long.parseLong(range.group(1));
            long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
            if (last < first || last - first >= MOST_PAGES - pages.size()) {
                throw new IllegalArgumentException("is no rising range of up to " + MOST_PAGES + " values");
            }
            LongStream.rangeClosed(first, last).forEach(pages::add);
        }
        return List.copyOf(pages);
    }
}
