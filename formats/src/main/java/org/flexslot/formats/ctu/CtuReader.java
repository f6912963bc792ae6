package org.flexslot.formats.ctu;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** Reads the text format of the paper's authors: numbers and names between white space, section by section. */
public final class CtuReader {
    private static final int LONGEST_TIME = 1_000_000_000;

    private final String file;
    private final String text;
    private final Source source;
    private int position;
    private int line = 1;

    private CtuReader(TextFile file, Source source) {
        this.file = file.path().toString();
        this.text = file.readAll();
        this.source = source;
    }

    public static void read(TextFile file, Source source) {
        new CtuReader(file, source).read();
    }

    private void read() {
        int count = size("the number of signals", Limits.SIGNALS);
        int cycle = size("the cycle length in ms", 1000);
        source.stated().set(Settings.Key.CYCLE, cycle + "ms", here());
        source.stated()
                .set(Settings.Key.PAYLOAD, size("the slot payload in bits", Limits.PAYLOAD_BITS) + "bit", here());
        int variantCount = size("the number of variants", Limits.VARIANTS);
        List<String> ecus = IntStream.rangeClosed(1, size("the number of ECUs", Limits.ECUS))
                .mapToObj(n -> "ECU" + n)
                .toList();
        ecus.forEach(name -> source.add(Node.named(name).fittedIn(VariantSet.NONE)));
        numbers(ecus.size(), "the signal count of ECU", 0, Limits.SIGNALS);
        int[] senders = numbers(count, "the sender of signal", 1, ecus.size());
        String[] names = new String[count];
        Arrays.setAll(names, s -> Names.clean(word("the name of signal", s + 1)));
        int[] periodLines = new int[count];
        int[] periods = new int[count];
        for (int s = 0; s < count; s++) {
            periods[s] = number("the period of signal", s + 1, 1, LONGEST_TIME);
            periodLines[s] = line;
        }
        int[] releases = numbers(count, "the release date of signal", 0, LONGEST_TIME);
        int[] deadlines = numbers(count, "the deadline of signal", 0, LONGEST_TIME);
        int[] lengths = numbers(count, "the length of signal", 1, LONGEST_TIME);
        VariantSet[] variants = variants(count, variantCount);
        List<List<String>> receivers = receivers(count, ecus);
        int[] faultTolerant = atEnd() ? new int[count] : numbers(count, "the fault-tolerant flag of signal", 0, 1);
        if (!atEnd()) {
            throw source.errors()
                    .fatal(
                            here(),
                            Errors.quote(word("", 0)) + " follows the last section",
                            "Check the counts at the top of the file");
        }
        source.errors().throwIfAny();
        for (int s = 0; s < count; s++) {
            if (variants[s].isEmpty()) {
                source.findings().skip(names[s], "in no variant");
                continue;
            }
            Timing timing = timing(periods[s], releases[s], deadlines[s], cycle);
            source.add(
                    new Signal(
                            names[s],
                            ecus.get(senders[s] - 1),
                            receivers.get(s),
                            lengths[s],
                            timing,
                            faultTolerant[s] == 1,
                            variantCount == 1 ? VariantSet.NONE : variants[s],
                            Coding.RAW,
                            "",
                            Location.line(file, periodLines[s])),
                    "");
        }
    }

    /**
     * This format's window is a range of base cycles, which ends with the period as rounded, and its deadline names the
     * last allowed millisecond. The timing says the same in the terms of every other format.
     */
    private static Timing timing(int period, int release, int deadline, int cycle) {
        long rounded = (long) cycle * Math.max(1, Math.min(Limits.CYCLES, Integer.highestOneBit(period / cycle)));
        long start = Math.min(release, rounded - cycle);
        if (period < cycle || (start == 0 && deadline + 1 >= rounded)) {
            return Timing.every(period * 1000L);
        }
        return new Timing(
                rounded * 1000,
                start * 1000,
                deadline + 1 >= rounded ? Timing.NO_DEADLINE : (deadline + 1) * 1000L,
                0,
                Timing.SendType.UNSTATED);
    }

    private VariantSet[] variants(int count, int variantCount) {
        VariantSet[] variants = new VariantSet[count];
        Arrays.fill(variants, VariantSet.NONE);
        for (int v = 1; v <= variantCount; v++) {
            VariantSet only = VariantSet.of(variantCount == 1 ? 0 : source.variant("V" + v, here()));
            int[] flags = numbers(count, "the flag in variant " + v + " of signal", 0, 1);
            for (int s = 0; s < count; s++) {
                variants[s] = flags[s] == 1 ? only.union(variants[s]) : variants[s];
            }
        }
        return variants;
    }

    private List<List<String>> receivers(int count, List<String> ecus) {
        boolean stated = !atEnd();
        List<String> common = stated ? ecuList("common ECUs", 0, ecus) : List.of();
        source.stated().set(Settings.Key.COMMON, String.join(" ", common), here());
        return IntStream.rangeClosed(1, count)
                .mapToObj(s -> stated ? ecuList("receivers of signal", s, ecus) : List.<String>of())
                .toList();
    }

    private List<String> ecuList(String what, int index, List<String> ecus) {
        int before = source.errors().count();
        String[] names = new String[number("the number of " + what, index, 0, Limits.ECUS)];
        if (source.errors().count() > before) {
            source.errors().throwIfAny();
        }
        Arrays.setAll(names, i -> ecus.get(number("one of the " + what, index, 1, ecus.size()) - 1));
        return List.of(names);
    }

    /** A number that the rest of the file depends on. */
    private int size(String what, int limit) {
        int value = number(what, 0, 1, limit);
        source.errors().throwIfAny();
        return value;
    }

    private int[] numbers(int count, String what, int least, int most) {
        int[] values = new int[count];
        for (int i = 0; i < count; i++) {
            values[i] = number(what, i + 1, least, most);
        }
        return values;
    }

    private int number(String what, int index, int least, int most) {
        int start = skipWord(what, index);
        long value = 0;
        for (int i = start; i < position && value >= 0; i++) {
            int digit = text.charAt(i) - '0';
            value = digit < 0 || digit > 9 || value > most ? -1 : value * 10 + digit;
        }
        if (value < least || value > most) {
            source.errors()
                    .add(
                            here(),
                            label(what, index) + " is " + Errors.quote(text.substring(start, position)),
                            "Give a whole number from " + least + " to the limit of " + most);
            return least;
        }
        return (int) value;
    }

    private String word(String what, int index) {
        return text.substring(skipWord(what, index), position);
    }

    /** Moves past the next word, and returns where it starts. */
    private int skipWord(String what, int index) {
        if (atEnd()) {
            throw source.errors()
                    .fatal(
                            here(),
                            "the file ends before " + label(what, index),
                            "Check the counts at the top of the file, and that it is complete");
        }
        int start = position;
        while (position < text.length() && !isSpace(text.charAt(position))) {
            position++;
        }
        return start;
    }

    private boolean atEnd() {
        while (position < text.length() && isSpace(text.charAt(position))) {
            char c = text.charAt(position++);
            line += c == '\n' || (c == '\r' && !text.startsWith("\n", position)) ? 1 : 0;
        }
        return position == text.length();
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || c == '\u00A0';
    }

    private static String label(String what, int index) {
        return index == 0 ? what : what + " " + index;
    }

    private Location here() {
        return Location.line(file, line);
    }
}
