package org.flexslot.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.formats.source.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that describe the bus and the ECUs, and say how to read a file. */
final class SettingOptions {

    @Option(names = "--cycle", paramLabel = "TIME", description = "Cycle length. Default: the input's, else 5ms.")
    @Nullable
    String cycle;

    @Option(
            names = "--payload",
            paramLabel = "BYTES",
            description =
                    "Payload of a static slot, or auto for the shortest segment. Default: the input's, else 16B, or auto under autosar.")
    @Nullable
    String payload;

    @Option(
            names = "--protocol",
            paramLabel = "2.1|3.0",
            description = "Under 3.0, ECUs share a slot in different cycles. Default: 2.1.")
    @Nullable
    String protocol;

    @Option(names = "--bit-rate", paramLabel = "10|5|2.5", description = "In Mbit/s. Default: the input's, else 10.")
    @Nullable
    String bitRate;

    @Option(
            names = "--byte-order",
            paramLabel = "big|little",
            description = "The bus's byte order. Default: the input's, else that of most signals.")
    @Nullable
    String byteOrder;

    @Option(names = "--ecus", paramLabel = "ECU,ECU", description = "The ECUs on the bus, also those without signals.")
    List<String> ecus = new ArrayList<>();

    @Option(names = "--variants", paramLabel = "NAME,NAME", description = "The vehicle variants, in their order.")
    List<String> variants = new ArrayList<>();

    @Option(
            names = "--present",
            paramLabel = "ECU=VARIANT,...",
            description = "The variants in which an ECU is fitted, besides those in which it sends.")
    Map<String, String> present = new LinkedHashMap<>();

    @Option(
            names = "--common",
            paramLabel = "ECU,ECU",
            description =
                    "The ECUs on both channels. Default: the input's, else the busiest of those in every variant.")
    List<String> common = new ArrayList<>();

    @Option(
            names = "--gateway",
            paramLabel = "NAME",
            description =
                    "The ECU that forwards between the channels, or a name for a node that only does that. Default: GW.")
    @Nullable
    String gateway;

    @Option(names = "--pin", paramLabel = "ECU=A|B", split = ",", description = "Keep a one-port ECU on a channel.")
    Map<String, String> pins = new LinkedHashMap<>();

    @Option(names = "--single-channel", description = "Use channel A alone, without a gateway.")
    boolean singleChannel;

    @Option(
            names = "--settings",
            paramLabel = "FILE",
            description = "Take these settings from lines such as 'cycle = 5ms'. Flags win.")
    @Nullable
    Path settingsFile;

    @Option(
            names = "--column",
            paramLabel = "HEADER=FIELD",
            description = "Say what a table's column holds: signal, sender, bits, period, receivers ...")
    Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--start-bit",
            paramLabel = "NUMBERING",
            description =
                    "How a table numbers big-endian start bits: msb (as DBC), lsb, sequential or backward. Default: what its columns and layouts show.")
    @Nullable
    String startBit;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Code page of text that is not Unicode, such as windows-1250.")
    @Nullable
    String encoding;

    @Option(
            names = "--cluster",
            paramLabel = "NAME",
            description = "The cluster to read from a file that has several. For ARXML, a list.")
    @Nullable
    String cluster;

    @Option(
            names = "--arxml-release",
            paramLabel = "RELEASE",
            description = "The AUTOSAR release that network.arxml names, such as 4.3.0 or R21-11. Default: 4.1.3.")
    @Nullable
    String arxmlRelease;

    @Mixin
    ProfileOptions profile;

    private @Nullable Settings fromFile;

    /** The flags, over the settings file. */
    Settings chosen() {
        Settings flags = new Settings();
        profile.addTo(flags);
        set(flags, Settings.Key.CYCLE, cycle);
        set(flags, Settings.Key.PAYLOAD, payload);
        set(flags, Settings.Key.PROTOCOL, protocol);
        set(flags, Settings.Key.GATEWAY, gateway);
        set(flags, Settings.Key.ENCODING, encoding);
        set(flags, Settings.Key.START_BIT, startBit);
        set(flags, Settings.Key.CLUSTER, cluster);
        set(flags, Settings.Key.ARXML_RELEASE, arxmlRelease);
        set(flags, Settings.Key.BIT_RATE, bitRate);
        set(flags, Settings.Key.BYTE_ORDER, byteOrder);
        common.forEach(names -> set(flags, Settings.Key.COMMON, names));
        ecus.forEach(names -> set(flags, Settings.Key.ECUS, names));
        variants.forEach(names -> set(flags, Settings.Key.VARIANTS, names));
        present.forEach((ecu, names) -> flags.set(Settings.Key.PRESENT, ecu, names, "--present"));
        if (singleChannel || !common.isEmpty()) {
            set(flags, Settings.Key.SINGLE_CHANNEL, singleChannel ? "yes" : "no");
        }
        pins.forEach((ecu, channel) -> flags.set(Settings.Key.PIN, ecu, channel, "--pin"));
        columns.forEach((header, field) -> flags.set(Settings.Key.COLUMN, header, field, "--column"));
        if (fromFile == null) {
            fromFile = settingsFile == null ? new Settings() : Settings.read(settingsFile);
        }
        return flags.over(fromFile);
    }

    static void set(Settings settings, Settings.Key key, @Nullable String value) {
        if (value != null) {
            settings.set(key, value, "--" + key);
        }
    }
}
