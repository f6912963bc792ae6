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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** Reads schedule.json of every format version so far. Fields that it does not know are passed over. */
public final class ScheduleJsonReader {

    private static final List<String> REQUIRED = List.of("slots", "lowerBound", "status", "ecuChannels", "placements");
    private static final List<String> PLACEMENT_FIELDS = List.of("sender", "channel", "slot", "cycle", "offset");
    private static final String REMEDY = "Give a schedule.json that flexslot solve wrote";

    private final Path file;
    private final JsonParser json;
    private final Map<String, String> values = new HashMap<>();
    private final ListedBus lists = new ListedBus();
    private final Settings profile = new Settings();

    private ScheduleJsonReader(Path file, JsonParser json) {
        this.file = file;
        this.json = json;
    }

    /** Takes the way from settings to the cluster that they describe. */
    public static StoredSchedule read(TextFile file, Function<Settings, Cluster> clusterOf) {
        try (Reader text = file.reader();
                JsonParser json = new JsonFactory().createParser(text)) {
            return new ScheduleJsonReader(file.path(), json).read(clusterOf);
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

    private StoredSchedule read(Function<Settings, Cluster> clusterOf) throws IOException {
        json.nextToken();
        expect(JsonToken.START_OBJECT, "the schedule");
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            values.put(name, json.getText());
            switch (name) {
                case "ecuChannels" -> lists.ecuChannels.putAll(flatObject(name));
                case "keySlots" ->
                    flatObject(name).forEach((ecu, slot) -> lists.keySlots.put(ecu, integer("a key slot", slot)));
                case "latestTx" ->
                    flatObject(name).forEach((ecu, latest) -> lists.latestTx.put(ecu, integer("a latestTx", latest)));
                case "staticSlots" -> readParameter(name, ProtocolParameters.STATIC_SLOTS);
                case "minislots" -> readParameter(name, ProtocolParameters.MINISLOTS);
                case "variants" -> readArray(name, () -> lists.variants.add(json.getText()));
                case "placements" -> readArray(name, () -> lists.placements.add(signalRow()));
                case "pdus" -> readArray(name, () -> lists.pdus.add(pduRow()));
                case "dynamicPdus" -> readArray(name, () -> lists.dynamicPdus.add(pduRow()));
                case "dynamicPlacements" -> readArray(name, () -> lists.dynamicPlacements.add(signalRow()));
                case "ecuVariants" ->
                    flatObject(name).forEach((ecu, mask) -> lists.ecuVariants.put(ecu, variantMask(mask)));
                case "receivers" -> readReceivers();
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
        Settings settings = settings();
        String gateway = values.getOrDefault("gateway", "GW");
        return new StoredSchedule(
                new Baseline(
                        lists.database(clusterOf.apply(settings), gateway),
                        gateway,
                        Baseline.Keep.POSITIONS,
                        values.containsKey("receivers") ? Baseline.Detail.PLACES_AND_ENDS : Baseline.Detail.PLACES),
                settings,
                Optional.of(claims),
                List.of());
    }

    private void readReceivers() throws IOException {
        expect(JsonToken.START_OBJECT, "receivers");
        for (String signal = json.nextFieldName(); signal != null; signal = json.nextFieldName()) {
            List<String> names = new ArrayList<>();
            json.nextToken();
            readArray("a list of receivers", () -> names.add(json.getText()));
            lists.receivers.put(signal, names);
        }
    }

    private void readParameter(String field, String parameter) throws IOException {
        lists.parameters.put(parameter, Integer.toString(integer(field, json.getText())));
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
        List<String> common = lists.ecuChannels.keySet().stream()
                .filter(ecu -> "AB".equals(lists.ecuChannels.get(ecu)))
                .toList();
        return settings.set(Settings.Key.COMMON, Names.join(common), file);
    }

    private ListedBus.Row signalRow() throws IOException {
        Map<String, String> fields = flatObject("a placement");
        Optional<ListedBus.Home> home = Optional.ofNullable(fields.get("pdu"))
                .map(pdu -> new ListedBus.Home(
                        pdu,
                        integer("position", fields.getOrDefault("position", "")),
                        "big".equals(fields.get("byteOrder")),
                        fields.getOrDefault("selector", ""),
                        pages(fields.getOrDefault("pages", ""))));
        return row(fields, "signal", home);
    }

    private List<Long> pages(String codes) {
        if (!codes.matches("(?:\\d{1,18}(?: |$))*+")) {
            throw problem("the pages are " + Errors.quote(codes), REMEDY);
        }
        return codes.isEmpty()
                ? List.of()
                : Pattern.compile(" ").splitAsStream(codes).map(Long::valueOf).toList();
    }

    private ListedBus.Row pduRow() throws IOException {
        Map<String, String> fields = flatObject("a PDU's place");
        if ("".equals(fields.get("pdu"))) {
            throw problem("this PDU has no name", REMEDY);
        }
        return row(fields, "pdu", Optional.empty());
    }

    /** Takes the field that names what is placed. */
    private ListedBus.Row row(Map<String, String> fields, String subject, Optional<ListedBus.Home> home) {
        require(fields, List.of(subject), "this placement");
        require(fields, PLACEMENT_FIELDS, "this placement");
        Function<String, String> text = name -> fields.getOrDefault(name, "0");
        ToIntFunction<String> number = name -> integer(name, text.apply(name));
        String channel = text.apply("channel");
        if (!channel.equals("A") && !channel.equals("B")) {
            throw problem("the channel is " + Errors.quote(channel), "Write A or B");
        }
        return new ListedBus.Row(
                text.apply(subject),
                text.apply("sender"),
                Channel.valueOf(channel),
                new FrameTiming(
                        number.applyAsInt("slot"),
                        number.applyAsInt("cycle"),
                        Math.max(0, number.applyAsInt("period"))),
                number.applyAsInt("offset"),
                Math.max(0, number.applyAsInt("bits")),
                variantMask(text.apply("variantMask")),
                variantMask(fields.getOrDefault("imageMask", text.apply("variantMask"))),
                integer("updateBit", fields.getOrDefault("updateBit", "-1")),
                home,
                here());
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
        return new Errors().fatal(here(), what, remedy);
    }

    private Location here() {
        return Location.line(file, json.currentLocation().getLineNr());
    }
}
