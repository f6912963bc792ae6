package org.flexslot.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredPdus;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.PduLayout;

/** Reads schedule.json of every format version so far. Fields that it does not know are passed over. */
public final class ScheduleJsonReader {

    private static final List<String> REQUIRED = List.of("slots", "lowerBound", "status", "ecuChannels", "placements");
    private static final List<String> PLACEMENT_FIELDS = List.of("sender", "channel", "slot", "cycle", "offset");
    private static final String REMEDY = "Give a schedule.json that flexslot solve wrote";

    private final Path file;
    private final JsonParser json;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> ecuChannels = new LinkedHashMap<>();
    private final Map<String, Integer> keySlots = new LinkedHashMap<>();
    private final List<String> variants = new ArrayList<>();
    private final List<StoredSchedule.Entry> entries = new ArrayList<>();

    private final List<StoredSchedule.Entry> pduPlaces = new ArrayList<>();
    private final List<StoredSchedule.Entry> dynamic = new ArrayList<>();
    private final Map<String, Set<PduLayout.Member>> members = new HashMap<>();
    private final Settings profile = new Settings();

    private ScheduleJsonReader(Path file, JsonParser json) {
        this.file = file;
        this.json = json;
    }

    public static StoredSchedule read(TextFile file) {
        try (Reader text = file.reader();
                JsonParser json = new JsonFactory().createParser(text)) {
            return new ScheduleJsonReader(file.path(), json).read();
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
            throw new Errors()
                    .fatal(
                            Location.line(file.path(), line),
                            "this is not valid JSON ("
                                    + e.getOriginalMessage()
                                            .split("[:(\\n]", 2)[0]
                                            .strip() + ")",
                            REMEDY);
        } catch (IOException e) {
            throw file.file().unreadable(e);
        }
    }

    private StoredSchedule read() throws IOException {
        json.nextToken();
        expect(JsonToken.START_OBJECT, "the schedule");
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            values.put(name, json.getText());
            switch (name) {
                case "ecuChannels" -> ecuChannels.putAll(flatObject(name));
                case "keySlots" ->
                    flatObject(name).forEach((ecu, slot) -> keySlots.put(ecu, integer("a key slot", slot)));
                case "variants" -> readArray(name, () -> variants.add(json.getText()));
                case "placements" -> readArray(name, () -> entries.add(addSignal(flatObject("a placement"))));
                case "pdus" -> readArray(name, () -> pduPlaces.add(entry(flatObject("a PDU's place"), "pdu")));
                case "dynamicPdus" -> readArray(name, () -> dynamic.add(entry(flatObject("a PDU's place"), "pdu")));
                case "dynamicPlacements" -> readArray(name, () -> addSignal(flatObject("a placement")));
                case "settings" -> flatObject(name).forEach((key, value) -> profile.setLine(key + " = " + value, file));
                default -> json.skipChildren();
            }
            if (name.equals("formatVersion") && integer(name, json.getText()) > StoredSchedule.FORMAT_VERSION) {
                throw problem(
                        "format version " + json.getText() + " is from a newer flexslot",
                        "Use that version or a later one");
            }
        }
        require(values, REQUIRED, "the schedule");
        StoredSchedule.Claims claims = new StoredSchedule.Claims(
                integer("slots", values.getOrDefault("slots", "")),
                integer("lowerBound", values.getOrDefault("lowerBound", "")),
                values.getOrDefault("status", ""));
        return new StoredSchedule(
                values.getOrDefault("gateway", "GW"),
                ecuChannels,
                keySlots,
                entries,
                variants,
                settings(),
                Optional.of(claims),
                Optional.empty(),
                StoredPdus.of(pduPlaces, dynamic, members),
                false);
    }

    private Settings settings() {
        Settings settings = new Settings();
        ProfileSettings.lines(ProfileSettings.read(profile)).forEach(line -> settings.setLine(line, file));
        Optional.ofNullable(values.get("gatewayEcu")).ifPresent(host -> settings.set(Settings.Key.GATEWAY, host, file));
        Map.of(
                        "protocol",
                        Settings.Key.PROTOCOL,
                        "cycle",
                        Settings.Key.CYCLE,
                        "payload",
                        Settings.Key.PAYLOAD,
                        "bitRate",
                        Settings.Key.BIT_RATE,
                        "byteOrder",
                        Settings.Key.BYTE_ORDER,
                        "gateway",
                        Settings.Key.GATEWAY)
                .forEach((name, key) -> Optional.ofNullable(values.get(name))
                        .filter(value -> settings.get(key).isEmpty())
                        .ifPresent(value -> settings.set(key, value, file)));
        if ("true".equals(values.get("singleChannel"))) {
            return settings.set(Settings.Key.SINGLE_CHANNEL, "yes", file);
        }
        List<String> common = ecuChannels.keySet().stream()
                .filter(ecu -> "AB".equals(ecuChannels.get(ecu)))
                .toList();
        return settings.set(Settings.Key.COMMON, Names.join(common), file);
    }

    /** Notes it as a member of its PDU. */
    private StoredSchedule.Entry addSignal(Map<String, String> fields) {
        StoredSchedule.Entry entry = entry(fields, "signal");
        String pdu = fields.get("pdu");
        if (pdu != null) {
            members.computeIfAbsent(pdu, name -> new LinkedHashSet<>())
                    .add(new PduLayout.Member(
                            entry.signal(),
                            entry.bits(),
                            integer("position", fields.getOrDefault("position", "")),
                            "big".equals(fields.get("byteOrder"))));
        }
        return entry;
    }

    /** Takes the field that names what is placed. */
    private StoredSchedule.Entry entry(Map<String, String> fields, String subject) {
        require(fields, List.of(subject), "this placement");
        require(fields, PLACEMENT_FIELDS, "this placement");
        Function<String, String> text = name -> fields.getOrDefault(name, "0");
        ToIntFunction<String> number = name -> integer(name, text.apply(name));
        String channel = text.apply("channel");
        if (!channel.equals("A") && !channel.equals("B")) {
            throw problem("the channel is " + Errors.quote(channel), "Write A or B");
        }
        return new StoredSchedule.Entry(
                text.apply(subject),
                text.apply("sender"),
                Channel.valueOf(channel),
                number.applyAsInt("slot"),
                number.applyAsInt("cycle"),
                number.applyAsInt("offset"),
                number.applyAsInt("bits"),
                number.applyAsInt("period"),
                variantMask(text.apply("variantMask")),
                integer("updateBit", fields.getOrDefault("updateBit", "-1")));
    }

    private VariantSet variantMask(String hex) {
        if (hex.isEmpty() || hex.length() > Limits.VARIANTS / 4 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw problem("the variantMask is " + Errors.quote(hex), REMEDY);
        }
        BigInteger mask = new BigInteger(hex, 16);
        return new VariantSet(
                mask.longValue(),
                mask.shiftRight(64).longValue(),
                mask.shiftRight(128).longValue(),
                mask.shiftRight(192).longValue());
    }

    private interface Element {
        void read() throws IOException;
    }

    private void readArray(String what, Element element) throws IOException {
        expect(JsonToken.START_ARRAY, what);
        while (json.nextToken() != JsonToken.END_ARRAY) {
            element.read();
            json.skipChildren();
        }
    }

    private Map<String, String> flatObject(String what) throws IOException {
        expect(JsonToken.START_OBJECT, what);
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            fields.put(name, json.getText());
            json.skipChildren();
        }
        return fields;
    }

    private void expect(JsonToken token, String what) {
        if (json.currentToken() != token) {
            throw problem(what + " must start with " + token.asString(), REMEDY);
        }
    }

    private void require(Map<String, String> fields, List<String> names, String what) {
        for (String name : names) {
            if (!fields.containsKey(name)) {
                throw problem(what + " has no \"" + name + "\"", REMEDY);
            }
        }
    }

    private int integer(String what, String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw problem(what + " is " + Errors.quote(text), "Write a whole number");
        }
    }

    private InputException problem(String what, String remedy) {
        return new Errors().fatal(Location.line(file, json.currentLocation().getLineNr()), what, remedy);
    }
}
