package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Gathers the rows of each message into a PDU. Senders may each have a message of one name. */
final class MessageRows {
    private static final int LONGEST_BYTES = 1 << 16;
    private static final Pattern SELECTION = Pattern.compile("(.+?) *= *(\\d{1,18}(?: +\\d{1,18})*+)");

    private record Entry(Sheet.Row row, int index, Signal signal) {}

    private record Gathered(String name, Sheet.Row first, Timing timing, List<Entry> entries) {}

    private final Cells cells;
    private final Header header;
    private final Map<List<String>, Gathered> messages = new LinkedHashMap<>();

    MessageRows(Header header, Cells cells) {
        this.header = header;
        this.cells = cells;
    }

    /** Takes the row that names the message and the timing that it states, and then the signal's row and index. */
    void add(String name, Sheet.Row first, Timing timing, Sheet.Row row, int index, Signal signal) {
        messages.computeIfAbsent(
                        List.of(name, signal.sender()), key -> new Gathered(name, first, timing, new ArrayList<>()))
                .entries()
                .add(new Entry(row, index, signal));
    }

    void addTo(Source source) {
        messages.values().forEach(message -> source.add(pdu(message)));
    }

    private Pdu pdu(Gathered message) {
        Map<String, Integer> indices = new HashMap<>();
        Map<String, List<Integer>> groups = new LinkedHashMap<>();
        for (Entry entry : message.entries()) {
            indices.put(entry.signal().name(), entry.index());
            Names.split(cells.raw(entry.row(), Field.SIGNAL_GROUP), name -> false)
                    .forEach(group -> groups.computeIfAbsent(group, name -> new ArrayList<>())
                            .add(entry.index()));
        }
        return new Pdu(
                message.name(),
                cells.optional(message.first(), Field.MESSAGE_BYTES, this::bytes)
                        .orElse(0),
                Pdu.APPLICATION,
                cells.optional(
                                message.first(),
                                Field.MESSAGE_ID,
                                text -> Quantities.whole(
                                        text.replaceFirst("^(\\p{XDigit}+)[hH]$", "0x$1"), 0xFFFF_FFFFL))
                        .orElse(Pdu.NO_ID),
                message.entries().get(0).signal().sender(),
                message.timing(),
                message.entries().stream()
                        .map(entry -> instance(entry, indices))
                        .toList(),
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

    private SignalInstance instance(Entry entry, Map<String, Integer> indices) {
        boolean big = entry.signal().coding().byteOrder() == Coding.ByteOrder.BIG;
        int position = cells.optional(
                        entry.row(), Field.START_BIT, text -> (int) Quantities.whole(text, 8 * LONGEST_BYTES))
                .orElse(SignalInstance.NONE);
        // "Motorola LSB" gives the lowest bit, where DBC gives the highest.
        if (big
                && position >= 0
                && Names.fold(cells.text(entry.row(), Field.BYTE_ORDER)).contains("lsb")) {
            int start = BitPositions.mirrored(position) - entry.signal().bits() + 1;
            position = start < 0 ? SignalInstance.NONE : BitPositions.mirrored(start);
        }
        return new SignalInstance(
                entry.index(),
                position,
                big,
                SignalInstance.NONE,
                cells.optional(entry.row(), Field.MULTIPLEX, text -> selection(text, indices)));
    }

    private static SignalInstance.Selection selection(String text, Map<String, Integer> indices) {
        Matcher match = SELECTION.matcher(text);
        Integer selector = match.matches() ? indices.get(match.group(1)) : null;
        if (selector == null) {
            throw new IllegalArgumentException("is not a signal of its message with its values, such as Page=0 1");
        }
        return new SignalInstance.Selection(
                selector,
                Arrays.stream(match.group(2).split(" +", -1))
                        .map(Long::valueOf)
                        .distinct()
                        .sorted()
                        .toList());
    }
}
