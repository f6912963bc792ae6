package org.flexslot.formats.table;

import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Limits;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/**
 * Works out how a table numbers the start bits of big-endian signals. The setting decides; else columns for both ends of
 * a signal, or a word beside its byte order; else which numbering lets all signals lie side by side in their messages.
 */
final class StartBits {
    /** The second row is the one that states its byte order. */
    record Member(Sheet.Row row, Sheet.Row orderRow, Signal signal) {
        boolean isBigEndian() {
            return signal.coding().byteOrder() == Coding.ByteOrder.BIG;
        }
    }

    /** A message's length is 0 if it is not stated. */
    record Layout(int bytes, List<Member> members) {}

    /** In the order of preference. The examples are for 16 bits in the first two of four bytes. */
    private enum Numbering {
        /** 7: the highest bit, with each byte counted from its lowest, as in DBC. */
        MSB,
        /** 8: the lowest bit, counted likewise. */
        LSB,
        /** 0: the highest bit, in the order of transmission. */
        SEQUENTIAL,
        /** 16: the lowest bit, counted from the end of the message. */
        BACKWARD;

        /** Turns a bit's number into its place in the order of transmission, and back. */
        int convert(int bit, int bytes) {
            return this == SEQUENTIAL ? bit : this == BACKWARD ? 8 * bytes - 1 - bit : BitPositions.mirrored(bit);
        }

        @Override
        public String toString() {
            return Names.fold(name());
        }
    }

    /** One column that contradicts a numbering outweighs any overlaps, which a faulty table has under every one. */
    private static final long CONTRADICTION = 1L << 32;

    private final Header header;
    private final Cells cells;
    private final Source source;
    private final Optional<Numbering> stated;
    private final boolean isBusBig;
    private Numbering numbering = Numbering.MSB;

    StartBits(Header header, Cells cells, Settings settings, Source source) {
        this.header = header;
        this.cells = cells;
        this.source = source;
        isBusBig = settings.get(Settings.Key.BYTE_ORDER)
                .filter(entry -> Names.fold(entry.value()).matches("big.*|motorola.*"))
                .isPresent();
        stated = settings.get(Settings.Key.START_BIT)
                .filter(entry -> !entry.value().equalsIgnoreCase("auto"))
                .map(entry -> Stream.of(Numbering.values())
                        .filter(known -> known.toString().equalsIgnoreCase(entry.value()))
                        .findAny()
                        .orElseThrow(() -> new Errors()
                                .fatal(
                                        entry.where(),
                                        Errors.quote(entry.value()) + " is no numbering of start bits",
                                        "Give msb, lsb, sequential, backward or auto")));
    }

    void decide(Collection<Layout> all) {
        source.findings()
                .notice(
                        header.row().where().file(),
                        all.stream()
                                .filter(layout -> isBusBig)
                                .flatMap(layout -> layout.members().stream())
                                .filter(member -> member.signal().coding().byteOrder() == Coding.ByteOrder.ANY
                                        && column(member).isPresent())
                                .map(member -> member.signal().name())
                                .toList(),
                        "signal(s) have a start bit and no byte order, and are little-endian although the bus is big-endian. Add a byte_order column");
        List<Layout> layouts = all.stream()
                .filter(layout -> layout.members().stream()
                        .anyMatch(
                                member -> member.isBigEndian() && column(member).isPresent()))
                .toList();
        if (stated.isPresent() || layouts.isEmpty()) {
            return;
        }
        Map<Numbering, Long> faults = new EnumMap<>(Numbering.class);
        for (Numbering tried : Numbering.values()) {
            faults.put(
                    tried,
                    layouts.stream().mapToLong(layout -> faults(layout, tried)).sum());
        }
        long fewest = Collections.min(faults.values());
        List<Numbering> best = faults.entrySet().stream()
                .filter(tried -> tried.getValue() == fewest)
                .map(Map.Entry::getKey)
                .toList();
        numbering = best.get(0);
        List<String> rivals = best.stream()
                .filter(other -> !starts(layouts, other).equals(starts(layouts, numbering)))
                .map(Numbering::toString)
                .toList();
        boolean matters = !starts(layouts, numbering).equals(starts(layouts, Numbering.MSB));
        if (!rivals.isEmpty() || matters || fewest >= CONTRADICTION) {
            source.notice(header.row().where().file() + ": big-endian start bits are taken to be numbered as '"
                    + (numbering == Numbering.MSB && !header.has(Field.START_BIT) && !header.has(Field.MSB_BIT)
                            ? Numbering.LSB
                            : numbering)
                    + "', which fits "
                    + (fewest > 0 ? "best, though not every signal" : "every signal")
                    + (rivals.isEmpty()
                            ? " (--start-bit)."
                            : ". But '" + String.join("' or '", rivals)
                                    + "' fits as well, with other layouts: say which with --start-bit."));
        }
    }

    private List<Integer> starts(List<Layout> layouts, Numbering tried) {
        return layouts.stream()
                .flatMap(layout ->
                        layout.members().stream().flatMap(member -> start(member, layout.bytes(), tried).stream()))
                .toList();
    }

    /** Signals that leave their message, share bits with one that is always there, or are not where another column says. */
    private long faults(Layout layout, Numbering tried) {
        long faults = 0;
        BitSet taken = new BitSet();
        for (Member member : layout.members().stream()
                .sorted(Comparator.comparing(this::mayShareBits))
                .toList()) {
            Optional<Integer> start = start(member, layout.bytes(), tried);
            int bits = Math.min(member.signal().bits(), Limits.PAYLOAD_BITS);
            if (start.isPresent() && member.isBigEndian()) {
                faults += contradicts(member, Field.MSB_BIT, tried.convert(start.get(), layout.bytes()))
                        + contradicts(member, Field.LSB_BIT, tried.convert(start.get() + bits - 1, layout.bytes()));
            }
            if (start.filter(first -> first < 0 || (layout.bytes() > 0 && first + bits > 8 * layout.bytes()))
                    .isPresent()) {
                faults++;
            } else if (start.isPresent()) {
                BitSet own = SignalInstance.at(
                                0, BitPositions.along(member.isBigEndian(), start.get()), member.isBigEndian())
                        .bits(bits);
                faults += own.intersects(taken) ? 1 : 0;
                taken.or(mayShareBits(member) ? new BitSet() : own);
            }
        }
        return faults;
    }

    private boolean mayShareBits(Member member) {
        return !member.signal().variants().isEmpty()
                || !cells.text(member.row(), Field.MULTIPLEX).isEmpty();
    }

    private long contradicts(Member member, Field field, int expected) {
        return number(member, field).filter(found -> found != expected).isPresent() ? CONTRADICTION : 0;
    }

    /** As {@link SignalInstance} has it. Only after {@link #decide}. */
    int position(Member member, int bytes) {
        Optional<Integer> start = start(member, bytes, numbering);
        if (start.filter(first -> first < 0).isPresent()) {
            cells.refuse(
                    member.row(),
                    column(member).orElseThrow(),
                    "the signal " + Errors.quote(member.signal().name()) + " would start before its message"
                            + (member.isBigEndian()
                                    ? ", with start bits numbered as '" + numberingOf(member, numbering) + "'"
                                    : ""),
                    "Correct the start bit or the message's length, or give another --start-bit");
        }
        return start.filter(first -> first >= 0)
                .map(first -> BitPositions.along(member.isBigEndian(), first))
                .orElse(SignalInstance.NONE);
    }

    /** See {@link SignalInstance#start}. Negative if it would be before the message. */
    private Optional<Integer> start(Member member, int bytes, Numbering tried) {
        return column(member)
                .flatMap(field -> number(member, field).map(bit -> {
                    int rest = member.signal().bits() - 1;
                    if (!member.isBigEndian()) {
                        boolean isItsEnd = field == Field.MSB_BIT
                                && !Title.letters(header.title(header.column(field)))
                                        .contains("start");
                        return isItsEnd ? bit - rest : bit;
                    }
                    Numbering own = numberingOf(member, tried);
                    boolean isLowest = field == Field.START_BIT
                            ? own == Numbering.LSB || own == Numbering.BACKWARD
                            : field == Field.LSB_BIT;
                    return own.convert(bit, bytes) - (isLowest ? rest : 0);
                }));
    }

    private Numbering numberingOf(Member member, Numbering ofTable) {
        // "MSB first" says what big-endian is, and nothing of the start bit.
        String order =
                Names.fold(cells.text(member.orderRow(), Field.BYTE_ORDER)).replaceAll("[lm]sb\\W*(?:first|last)", "");
        boolean hasEnds = header.has(Field.MSB_BIT) || header.has(Field.LSB_BIT);
        return stated.or(() -> Stream.of(Numbering.BACKWARD, Numbering.SEQUENTIAL, Numbering.LSB, Numbering.MSB)
                        .filter(named -> !hasEnds && order.indexOf(named.toString()) > 0)
                        .findFirst())
                .orElse(ofTable);
    }

    /** The one that gives this signal's position. */
    private Optional<Field> column(Member member) {
        return Stream.of(
                        Field.START_BIT,
                        member.isBigEndian() ? Field.MSB_BIT : Field.LSB_BIT,
                        Field.MSB_BIT,
                        Field.LSB_BIT)
                .filter(field -> header.has(field) && number(member, field).isPresent())
                .findFirst();
    }

    private Optional<Integer> number(Member member, Field field) {
        return cells.optional(member.row(), field, text -> (int) Quantities.whole(text, 8 * MessageRows.LONGEST_BYTES));
    }
}
