package org.flexslot.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.flexslot.formats.source.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for the rules that a schedule must keep to be deployed. */
final class ProfileOptions {
    @Option(
            names = "--profile",
            paramLabel = "signals|autosar",
            description =
                    "'autosar' schedules whole PDUs, as ECUs are built. 'signals' packs single signals at any bit. Default: the baseline's, else signals.")
    @Nullable
    String profile;

    @Option(
            names = "--update-bits",
            paramLabel = "yes|no",
            description = "An update bit for each PDU. Default under autosar: yes.")
    @Nullable
    String updateBits;

    @Option(
            names = "--gateway-delay",
            paramLabel = "TIME",
            description =
                    "From the end of an original to the start of its image. Default: 500us under autosar, else 0.")
    @Nullable
    String gatewayDelay;

    @Option(
            names = "--ecu-delay",
            paramLabel = "TIME",
            description = "What the software of sender and receiver adds to every latency, such as 1ms. Default: 0.")
    @Nullable
    String ecuDelay;

    @Option(
            names = "--cold-start-nodes",
            paramLabel = "N",
            description = "Default: 3, but 2 for signals on two channels.")
    @Nullable
    String coldStartNodes;

    @Option(
            names = "--buffers",
            paramLabel = "[ECU=]N",
            description = "Message buffers of every node, or of one. Default: 128 under autosar, else none.")
    List<String> buffers = new ArrayList<>();

    @Option(
            names = "--buffer-reuse",
            paramLabel = "yes|no",
            description = "Whether one buffer serves all frames of a slot. Default: yes.")
    @Nullable
    String bufferReuse;

    @Option(
            names = "--static-slots",
            paramLabel = "N",
            description = "A fixed length of the static segment. Default: as few as needed.")
    @Nullable
    String staticSlots;

    @Option(names = "--reserve", paramLabel = "SLOTS", description = "Slots that stay free, such as 5-8,A12.")
    List<String> reserve = new ArrayList<>();

    @Option(
            names = "--event-gap",
            paramLabel = "TIME|off",
            description =
                    "Under autosar, the least time between two events of a PDU, and its deadline if none is stated. Default: the input's, else 100ms.")
    @Nullable
    String eventGap;

    void addTo(Settings flags) {
        SettingOptions.set(flags, Settings.Key.EVENT_GAP, eventGap);
        SettingOptions.set(flags, Settings.Key.PROFILE, profile);
        SettingOptions.set(flags, Settings.Key.UPDATE_BITS, updateBits);
        SettingOptions.set(flags, Settings.Key.GATEWAY_DELAY, gatewayDelay);
        SettingOptions.set(flags, Settings.Key.ECU_DELAY, ecuDelay);
        SettingOptions.set(flags, Settings.Key.COLD_START_NODES, coldStartNodes);
        SettingOptions.set(flags, Settings.Key.BUFFER_REUSE, bufferReuse);
        SettingOptions.set(flags, Settings.Key.STATIC_SLOTS, staticSlots);
        reserve.forEach(slots -> SettingOptions.set(flags, Settings.Key.RESERVE, slots));
        buffers.stream().flatMap(Pattern.compile(",")::splitAsStream).forEach(limit -> {
            int equals = limit.lastIndexOf('=');
            flags.set(
                    Settings.Key.BUFFERS,
                    limit.substring(0, Math.max(0, equals)),
                    limit.substring(equals + 1),
                    "--buffers");
        });
    }
}
