package org.flexslot.formats.fibex;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** The FlexRay cluster of a database: its bus settings and channels. */
record FibexCluster(Element element, Map<String, Channel> channels, int cycleMicros, int staticSlots) {
    static FibexCluster of(FibexFile fibex, Path file, Source source) {
        List<Element> flexRay = fibex.clusters.stream()
                .filter(cluster -> cluster.child("PAYLOAD-LENGTH-STATIC").isPresent()
                        || cluster.text("PROTOCOL").equalsIgnoreCase("FlexRay"))
                .toList();
        Optional<Settings.Entry> wanted = source.chosen().get(Settings.Key.CLUSTER);
        List<Element> chosen = flexRay.stream()
                .filter(c -> wanted.isEmpty()
                        || c.text("SHORT-NAME").equalsIgnoreCase(wanted.get().value()))
                .toList();
        if (flexRay.isEmpty()) {
            throw source.errors()
                    .fatal(
                            file,
                            "the database has no FlexRay cluster",
                            "Give a FlexRay database, or export a CAN one as DBC");
        } else if (chosen.size() != 1) {
            throw source.errors()
                    .fatal(
                            file,
                            "the database has the FlexRay clusters "
                                    + Errors.some(flexRay.stream()
                                            .map(c -> c.text("SHORT-NAME"))
                                            .toList()),
                            "Choose one with --cluster NAME");
        }
        Element cluster = chosen.get(0);
        requireSawtooth(cluster, file, source);
        Map<String, Channel> channels = new LinkedHashMap<>();
        for (Element reference : cluster.all("CHANNEL-REF")) {
            FibexFile.Wire wire = fibex.channels.get(reference.attribute("ID-REF"));
            if (wire == null) {
                throw source.errors()
                        .fatal(
                                Location.line(file, reference.line()),
                                "the channel " + Errors.quote(reference.attribute("ID-REF")) + " is not defined",
                                "Export the database again");
            }
            boolean isB =
                    wire.name().isEmpty() ? !channels.isEmpty() : wire.name().equalsIgnoreCase("B");
            channels.put(reference.attribute("ID-REF"), isB ? Channel.B : Channel.A);
        }
        return new FibexCluster(cluster, channels, (int) required(cluster, "CYCLE", file, source), (int)
                required(cluster, "NUMBER-OF-STATIC-SLOTS", file, source));
    }

    /** Positions are read as counting from the least significant bit of each byte, and nothing else says what they mean. */
    private static void requireSawtooth(Element cluster, Path file, Source source) {
        boolean sendsLowBitFirst = Set.of("false", "0").contains(Names.fold(cluster.text("IS-HIGH-LOW-BIT-ORDER")));
        cluster.child("BIT-COUNTING-POLICY")
                .filter(policy -> policy.text().equalsIgnoreCase("MONOTONE") && !sendsLowBitFirst)
                .ifPresent(policy -> {
                    throw source.errors()
                            .fatal(
                                    Location.line(file, policy.line()),
                                    "the BIT-COUNTING-POLICY is MONOTONE, which flexslot does not read, since signals would land on other bits",
                                    "Export the database with SAWTOOTH");
                });
    }

    private static long required(Element cluster, String name, Path file, Source source) {
        String text = cluster.text(name);
        if (!text.matches("\\d{1,7}(\\.\\d*)?") || Double.parseDouble(text) < 1) {
            throw source.errors()
                    .fatal(
                            Location.line(
                                    file, cluster.child(name).orElse(cluster).line()),
                            "the cluster's " + name + " is " + (text.isEmpty() ? "missing" : Errors.quote(text)),
                            "Give it as a number above 0");
        }
        return Math.round(Double.parseDouble(text));
    }

    Map<String, String> parameters() {
        Map<String, String> parameters = Extension.parametersOf(element);
        parameters.put(ProtocolParameters.STATIC_SLOTS, Integer.toString(staticSlots));
        return parameters;
    }

    /** Takes the payload in bits where flexslot has noted one that is no whole number of words. */
    void state(Settings settings, Path file, Optional<String> payloadBits) {
        Location where = Location.line(file, element.line());
        settings.set(Settings.Key.CYCLE, cycleMicros + "us", where);
        element.child("PAYLOAD-LENGTH-STATIC")
                .ifPresent(words -> settings.set(
                        Settings.Key.PAYLOAD,
                        payloadBits.map(bits -> bits + "bit").orElse(words.text() + " words"),
                        Location.line(file, words.line())));
        element.child("SPEED")
                .ifPresent(
                        speed -> settings.set(Settings.Key.BIT_RATE, speed.text(), Location.line(file, speed.line())));
        settings.set(Settings.Key.PROTOCOL, element.text("PROTOCOL-VERSION").startsWith("3") ? "3.0" : "2.1", where);
    }
}
