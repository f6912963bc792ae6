package org.flexslot.formats.source;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Timing;

/** Reads a profile from settings, and states one as settings. */
public final class ProfileSettings {

    private static final Pattern RANGE = Pattern.compile("(AB|A|B)?(\\d{1,4})(?:(?:-|\\.\\.)(?:\\1)?(\\d{1,4}))?");
    private static final int MOST_BUFFERS = 1 << 20;
    private static final int LONGEST_GAP_MICROS = 1_800_000_000;
    private static final int LONGEST_DELAY_MICROS = 1_000_000;

    private ProfileSettings() {}

    public static Profile read(Settings settings) {
        Profile base = value(settings, Settings.Key.PROFILE, ProfileSettings::named, "Give signals or autosar")
                .orElse(Profile.SIGNALS);
        return new Profile(
                base.kind(),
                value(
                                settings,
                                Settings.Key.UPDATE_BITS,
                                text -> updateBits(text, base),
                                "Write yes or no; they need --profile autosar")
                        .orElse(base.updateBits()),
                value(
                                settings,
                                Settings.Key.COLD_START_NODES,
                                text -> count(text, 2, Limits.SYNC_NODES),
                                "Give a number from 2 to " + Limits.SYNC_NODES)
                        .orElse(base.coldStartNodes()),
                new Profile.Gateway(
                        value(
                                        settings,
                                        Settings.Key.GATEWAY_DELAY,
                                        ProfileSettings::delay,
                                        "Give a time with its unit, such as 500us")
                                .orElse(base.gatewayDelayMicros()),
                        ""),
                buffers(settings, base.buffers()),
                segment(settings),
                value(
                                settings,
                                Settings.Key.EVENT_GAP,
                                ProfileSettings::eventGap,
                                "Give a time such as 100ms, auto for the input's, or off to leave events out")
                        .orElse(0),
                value(
                                settings,
                                Settings.Key.ECU_DELAY,
                                ProfileSettings::delay,
                                "Give a time with its unit, such as 1ms")
                        .orElse(0));
    }

    private static BufferLimits buffers(Settings settings, BufferLimits base) {
        String remedy = "Give a number such as 128, or none";
        Function<String, Integer> parser = text -> count(text, 1, MOST_BUFFERS);
        return new BufferLimits(
                value(settings, Settings.Key.BUFFERS, parser, remedy).orElse(base.usual()),
                settings.all(Settings.Key.BUFFERS).stream()
                        .filter(entry -> !entry.name().isEmpty())
                        .map(entry -> new BufferLimits.OfNode(entry.name(), parse(entry, parser, remedy)))
                        .distinct()
                        .toList(),
                value(settings, Settings.Key.BUFFER_REUSE, Quantities::flag, "Write yes or no")
                        .orElse(base.reuse()));
    }

    private static Segment segment(Settings settings) {
        return new Segment.ToDesign(
                value(
                                settings,
                                Settings.Key.STATIC_SLOTS,
                                text -> count(text, 2, Limits.SLOTS),
                                "Give a number from 2 to " + Limits.SLOTS + ", or auto")
                        .orElse(0),
                settings.all(Settings.Key.RESERVE).stream()
                        .flatMap(entry -> parse(
                                entry,
                                ProfileSettings::ranges,
                                "Give slots from 1 to " + Limits.SLOTS + ", such as 5-8 A12")
                                .stream())
                        .distinct()
                        .toList());
    }

    /** Every setting by its key, as a number, a flag or text. The buffers of single nodes follow as "buffers NAME". */
    public static Map<String, Object> all(Profile profile) {
        Map<String, Object> values = new LinkedHashMap<>();
        BiConsumer<Settings.Key, Object> put = (key, value) -> values.put(key.toString(), value);
        put.accept(Settings.Key.PROFILE, Names.fold(profile.kind().name()));
        put.accept(Settings.Key.UPDATE_BITS, profile.updateBits());
        put.accept(Settings.Key.GATEWAY_DELAY, profile.gatewayDelayMicros() + "us");
        put.accept(Settings.Key.ECU_DELAY, profile.ecuDelayMicros() + "us");
        put.accept(Settings.Key.COLD_START_NODES, profile.coldStartNodes() == 0 ? "auto" : profile.coldStartNodes());
        put.accept(
                Settings.Key.BUFFERS,
                profile.buffers().usual() == 0 ? "none" : profile.buffers().usual());
        put.accept(Settings.Key.BUFFER_REUSE, profile.buffers().reuse());
        put.accept(
                Settings.Key.STATIC_SLOTS,
                profile.segment().slots() == 0 ? "auto" : profile.segment().slots());
        put.accept(
                Settings.Key.RESERVE,
                profile.segment().reserved().stream()
                        .map(range -> (range.channels() == Wiring.AB
                                        ? ""
                                        : range.channels().name())
                                + range.first()
                                + (range.last() > range.first() ? "-" + range.last() : ""))
                        .collect(Collectors.joining(" ")));
        if (profile.hasPdus() || profile.eventGapMicros() != 0) {
            put.accept(
                    Settings.Key.EVENT_GAP,
                    profile.eventGapMicros() == 0
                            ? "auto"
                            : profile.eventGapMicros() == Profile.NO_EVENTS
                                    ? "off"
                                    : Timing.millis(profile.eventGapMicros()) + "ms");
        }
        profile.buffers()
                .listed()
                .forEach(limit -> values.put(
                        Settings.Key.BUFFERS + " " + limit.node(), limit.buffers() == 0 ? "none" : limit.buffers()));
        return values;
    }

    /** Lines for the profile's name and what differs from its defaults, so that another profile can bring its own. */
    public static List<String> lines(Profile profile) {
        Map<String, Object> defaults = all(profile.hasPdus() ? Profile.AUTOSAR : Profile.SIGNALS);
        defaults.put(Settings.Key.PROFILE.toString(), Names.fold(Profile.Kind.SIGNALS.name()));
        return all(profile).entrySet().stream()
                .filter(setting -> !setting.getValue().equals(defaults.get(setting.getKey())))
                .map(setting -> setting.getKey() + " = "
                        + (setting.getValue() instanceof Boolean flag ? (flag ? "yes" : "no") : setting.getValue()))
                .toList();
    }

    private static <T> Optional<T> value(
            Settings settings, Settings.Key key, Function<String, T> parser, String remedy) {
        List<Settings.Entry> entries = settings.all(key).stream()
                .filter(entry -> entry.name().isEmpty())
                .toList();
        Optional<T> first = entries.stream().findFirst().map(entry -> parse(entry, parser, remedy));
        for (Settings.Entry entry : entries) {
            if (!first.equals(Optional.of(parse(entry, parser, remedy)))) {
                throw new Errors()
                        .fatal(
                                entry.where(),
                                key + " " + Errors.quote(entry.value()) + " differs from that in "
                                        + entries.get(0).where(),
                                "Choose one with --" + key);
            }
        }
        return first;
    }

    private static <T> T parse(Settings.Entry entry, Function<String, T> parser, String remedy) {
        try {
            return parser.apply(entry.value());
        } catch (IllegalArgumentException e) {
            throw new Errors()
                    .fatal(
                            entry.where(),
                            entry.key() + " " + Errors.quote(entry.value()) + " " + e.getMessage(),
                            remedy);
        }
    }

    private static Profile named(String text) {
        return switch (Names.fold(text)) {
            case "signals" -> Profile.SIGNALS;
            case "autosar" -> Profile.AUTOSAR;
            default -> throw new IllegalArgumentException("is not a profile");
        };
    }

    private static boolean updateBits(String text, Profile base) {
        if (Quantities.flag(text) && !base.hasPdus()) {
            throw new IllegalArgumentException("has no PDUs to apply to");
        }
        return Quantities.flag(text);
    }

    private static int delay(String text) {
        long micros = Quantities.micros(text, "us", Quantities.Dot.DECIMAL);
        if (micros > LONGEST_DELAY_MICROS) {
            throw new IllegalArgumentException("is longer than 1 s");
        }
        return (int) micros;
    }

    private static int eventGap(String text) {
        if (Names.fold(text).matches("auto|off")) {
            return text.equalsIgnoreCase("off") ? Profile.NO_EVENTS : 0;
        }
        long micros = Quantities.micros(text, "ms", Quantities.Dot.DECIMAL);
        if (micros > LONGEST_GAP_MICROS) {
            throw new IllegalArgumentException("is longer than 30 min");
        }
        return (int) micros;
    }

    /** 0 stands for no number. */
    private static int count(String text, int least, int most) {
        if (Set.of("auto", "none").contains(Names.fold(text))) {
            return 0;
        }
        long count = Quantities.whole(text, most);
        if (count < least) {
            throw new IllegalArgumentException("is less than " + least);
        }
        return (int) count;
    }

    private static List<Segment.Reserved> ranges(String text) {
        return Pattern.compile("[\\s,;]+")
                .splitAsStream(text.toUpperCase(Locale.ROOT).replaceAll("\\s*[-–]\\s*", "-"))
                .filter(word -> !word.isEmpty() && !word.equals("NONE"))
                .map(word -> {
                    Matcher range = RANGE.matcher(word);
                    int first = range.matches() ? Integer.parseInt(range.group(2)) : 0;
                    int last = first > 0 && range.group(3) != null ? Integer.parseInt(range.group(3)) : first;
                    if (first < 1 || last < first || last > Limits.SLOTS) {
                        throw new IllegalArgumentException(
                                "has " + Errors.quote(word) + ", which is no slot or range of slots");
                    }
                    return new Segment.Reserved(
                            range.group(1) == null ? Wiring.AB : Wiring.valueOf(range.group(1)), first, last);
                })
                .toList();
    }
}
