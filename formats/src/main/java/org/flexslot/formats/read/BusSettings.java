package org.flexslot.formats.read;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.Protocol;

/** Works out the bus from the settings, and says which defaults it took. */
final class BusSettings {
    private static final int DEFAULT_CYCLE_MICROS = 5000;
    private static final int DEFAULT_PAYLOAD_BITS = 128;
    private static final int SHORTEST_CYCLE_MICROS = 10;
    private static final int LONGEST_CYCLE_MICROS = 1_000_000;

    private final Settings settings;
    private final Source source;

    BusSettings(Settings settings, Source source) {
        this.settings = settings;
        this.source = source;
    }

    Bus resolve(List<RawSignal> signals) {
        Optional<Integer> cycle = value(Settings.Key.CYCLE, BusSettings::cycle, "Give a time such as 5ms");
        Optional<Integer> payload =
                value(Settings.Key.PAYLOAD, BusSettings::payload, "Give an even number of bytes from 2B to 254B");
        if (cycle.isEmpty() || payload.isEmpty()) {
            source.notice("the input does not state the bus, so it is taken to have "
                    + (cycle.isEmpty() ? "a 5 ms cycle (--cycle)" : "")
                    + (cycle.isEmpty() && payload.isEmpty() ? " and " : "")
                    + (payload.isEmpty() ? "16 bytes of payload (--payload)" : ""));
        }
        Bus bus = new Bus(
                cycle.orElse(DEFAULT_CYCLE_MICROS),
                payload.orElse(DEFAULT_PAYLOAD_BITS),
                value(Settings.Key.BIT_RATE, BusSettings::bitRate, "Give 10, 5 or 2.5 (Mbit/s)")
                        .orElse(Bus.DEFAULT_BIT_RATE),
                value(
                                Settings.Key.PROTOCOL,
                                text -> Protocol.of(text)
                                        .orElseThrow(() -> new IllegalArgumentException("is not supported")),
                                "Give 2.1 or 3.0")
                        .orElse(Protocol.V2_1),
                value(Settings.Key.SINGLE_CHANNEL, Quantities::flag, "Write yes or no")
                        .orElseGet(this::hasNoCommonEcus),
                value(Settings.Key.BYTE_ORDER, BusSettings::isBig, "Write big or little")
                        .orElseGet(() -> isMostlyBigEndian(signals)));
        if (bus.cycleMicros() > BusTiming.LONGEST_CYCLE_MICROS) {
            source.notice("FlexRay controllers support cycles of at most 16 ms, and this one is "
                    + Quantities.millis(bus.cycleMicros()) + " ms");
        }
        return bus;
    }

    private boolean hasNoCommonEcus() {
        Optional<Settings.Entry> none =
                settings.get(Settings.Key.COMMON).filter(entry -> entry.value().isEmpty());
        none.ifPresent(
                entry -> source.notice(
                        entry.where()
                                + ": no ECU is on both channels, so channel A alone is scheduled. Name two with --common to use both."));
        return none.isPresent();
    }

    private <T> Optional<T> value(Settings.Key key, Function<String, T> parser, String remedy) {
        T first = null;
        for (Settings.Entry entry : settings.all(key)) {
            try {
                T value = parser.apply(entry.value());
                if (first != null && !first.equals(value)) {
                    source.problems()
                            .add(
                                    entry.where(),
                                    "the " + key + " " + Problems.quote(entry.value()) + " differs from that in "
                                            + settings.all(key).get(0).where(),
                                    "Choose one with a flag or in a settings file");
                }
                first = first == null ? value : first;
            } catch (IllegalArgumentException e) {
                throw source.problems()
                        .fatal(
                                entry.where(),
                                "the " + key + " " + Problems.quote(entry.value()) + " " + e.getMessage(),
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
        int bits = Quantities.bits(text, "B");
        if (bits > Limits.PAYLOAD_BITS || (bits % 16 != 0 && !text.endsWith("bit"))) {
            throw new IllegalArgumentException("is not a payload that FlexRay allows");
        }
        return bits;
    }

    private static int bitRate(String text) {
        double number = Quantities.number(text.replaceFirst("(?i) *Mbit/s$", ""));
        long rate = Math.round(number < 1000 ? number * 1e6 : number);
        if (rate != 10_000_000 && rate != 5_000_000 && rate != 2_500_000) {
            throw new IllegalArgumentException("is not a FlexRay bit rate");
        }
        return (int) rate;
    }

    private static boolean isBig(String text) {
        return switch (Names.fold(text)) {
            case "big" -> true;
            case "little" -> false;
            default -> throw new IllegalArgumentException("is not known");
        };
    }

    private static boolean isMostlyBigEndian(List<RawSignal> signals) {
        return signals.stream()
                        .mapToLong(signal -> switch (signal.coding().byteOrder()) {
                            case BIG -> signal.bits() - 1;
                            case LITTLE -> 1 - signal.bits();
                            case ANY -> 0;
                        })
                        .sum()
                > 0;
    }
}
