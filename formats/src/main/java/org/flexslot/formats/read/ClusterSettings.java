package org.flexslot.formats.read;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Limits;
import org.flexslot.model.Protocol;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;

/** Reads the settings that describe the bus. What none of them states stays open. */
final class ClusterSettings {
    private static final int SHORTEST_CYCLE_MICROS = 10;
    private static final int LONGEST_CYCLE_MICROS = 1_000_000;
    private static final Pattern PROTOCOL =
            Pattern.compile("(?:flexray)?\\W*v?(?:(2)(?:[.,]1\\W*(?:rev\\W*)?[ab]?)?|3(?:[.,]0(?:\\.1)?)?)");
    private static final Pattern BIT_RATE =
            Pattern.compile("([\\d.,e+]+) *(?:([mk])(?:bits?|b|baud|bd)?|bits?|baud|b)?(?:/s|ps)?");

    private final Settings settings;
    private final Source source;

    ClusterSettings(Settings settings, Source source) {
        this.settings = settings;
        this.source = source;
    }

    Cluster cluster() {
        return new Cluster(
                source.clusterName(),
                value(Settings.Key.CYCLE, ClusterSettings::cycle, "Give a time such as 5ms")
                        .orElse(0),
                value(
                                Settings.Key.PAYLOAD,
                                ClusterSettings::payload,
                                "Give an even number of bytes from 2B to 254B, or auto")
                        .orElse(0),
                value(Settings.Key.BIT_RATE, ClusterSettings::bitRate, "Give 10, 5 or 2.5 (Mbit/s)")
                        .orElse(0),
                value(Settings.Key.PROTOCOL, ClusterSettings::protocol, "Give 2.1 or 3.0"),
                value(Settings.Key.SINGLE_CHANNEL, Quantities::flag, "Write yes or no")
                        .or(this::hasNoCommonEcus),
                value(Settings.Key.BYTE_ORDER, Quantities::byteOrder, "Write big or little")
                        .orElse(Coding.ByteOrder.ANY),
                settings.get(Settings.Key.GATEWAY).map(Settings.Entry::value).orElse(""),
                source.clusterParameters(),
                ProfileSettings.read(settings));
    }

    /** Extracts of one bus each know a part of its common ECUs, and perhaps none. */
    private Optional<Boolean> hasNoCommonEcus() {
        List<Settings.Entry> common = settings.all(Settings.Key.COMMON);
        if (common.isEmpty()) {
            return Optional.empty();
        } else if (common.stream().anyMatch(entry -> !entry.value().isEmpty())) {
            return Optional.of(false);
        }
        source.notice(common.get(0).where()
                + ": no ECU is on both channels, so channel A alone is scheduled. Name two with --common to use both.");
        return Optional.of(true);
    }

    private <T> Optional<T> value(Settings.Key key, Function<String, T> parser, String remedy) {
        T first = null;
        for (Settings.Entry entry : settings.all(key)) {
            try {
                T value = parser.apply(entry.value());
                if (first != null && !first.equals(value)) {
                    source.errors()
                            .add(
                                    entry.where(),
                                    "the " + key + " " + Errors.quote(entry.value()) + " differs from that in "
                                            + settings.all(key).get(0).where(),
                                    "Choose one with --" + key);
                }
                first = first == null ? value : first;
            } catch (IllegalArgumentException e) {
                throw source.errors()
                        .fatal(
                                entry.where(),
                                "the " + key + " " + Errors.quote(entry.value()) + " " + e.getMessage(),
                                remedy);
            }
        }
        return Optional.ofNullable(first);
    }

    private static int cycle(String text) {
        long micros = Quantities.micros(text, "ms", Quantities.Dot.DECIMAL);
        if (micros < SHORTEST_CYCLE_MICROS || micros > LONGEST_CYCLE_MICROS) {
            throw new IllegalArgumentException("is not between 10 us and 1 s");
        }
        return (int) micros;
    }

    /** CTU text may state any number of bits; what a user gives in bytes must be whole words. */
    private static int payload(String text) {
        if (Names.fold(text).equals("auto")) {
            return Cluster.AUTO_PAYLOAD;
        }
        int bits = Quantities.bits(text, "B");
        if (bits > Limits.PAYLOAD_BITS || (bits % 16 != 0 && !text.matches("(?i).*bits?"))) {
            throw new IllegalArgumentException("is not a payload that FlexRay allows");
        }
        return bits;
    }

    private static Protocol protocol(String text) {
        Matcher match = PROTOCOL.matcher(Names.fold(text));
        if (!match.matches()) {
            throw new IllegalArgumentException("is not supported");
        }
        return match.group(1) != null ? Protocol.V2_1 : Protocol.V3_0;
    }

    /** The three rates differ by their digits alone, so a number needs no unit. */
    private static int bitRate(String text) {
        Matcher match = BIT_RATE.matcher(Names.fold(text));
        double number = match.matches() ? Quantities.number(match.group(1)).doubleValue() : 0;
        for (int rate : List.of(10_000_000, 5_000_000, 2_500_000)) {
            String prefix = number * 1e6 == rate ? "m" : number * 1e3 == rate ? "k" : number == rate ? "" : null;
            if (prefix != null && (match.group(2) == null || match.group(2).equals(prefix))) {
                return rate;
            }
        }
        throw new IllegalArgumentException("is not a FlexRay bit rate");
    }
}
