package org.flexslot.formats.arxml;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flexslot.formats.Samples;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Signal;

/** Turns databases into XML text, and text into databases. */
final class XmlFiles {
    private XmlFiles() {}

    static String arxml(Database database) throws IOException {
        return arxml(database, 0, ArxmlRelease.DEFAULT);
    }

    static String arxml(Database database, int variant, ArxmlRelease release) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ArxmlWriter.write(database, variant, release, out);
        return out.toString(StandardCharsets.UTF_8);
    }

    /** As another tool would write it: without flexslot's notes, so that the reader has to infer what they state. */
    static String foreignArxml(Database database) throws IOException {
        return arxml(database).replaceAll("(?s)<\\?flexslot.*?\\?>|<ADMIN-DATA>.*?</ADMIN-DATA>", "");
    }

    static String foreignFibex(Database database) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new FibexWriter(database).write(0, out);
        return out.toString(StandardCharsets.UTF_8)
                .replaceAll("(?s)<\\?flexslot.*?\\?>|<fx:MANUFACTURER-EXTENSION>.*?</fx:MANUFACTURER-EXTENSION>", "")
                .replace("ID=\"flexslot\"", "ID=\"other\"");
    }

    static String sample(String name) throws IOException {
        return Files.readString(Samples.file("arxml/" + name + ".arxml"));
    }

    /** Replaces the first occurrence, which must exist. */
    static String edited(String text, String old, String replacement) {
        int at = text.indexOf(old);
        assertThat(at).as(old).isNotNegative();
        return text.substring(0, at) + replacement + text.substring(at + old.length());
    }

    static Database database(String... texts) throws IOException {
        return Samples.withoutPlaces(read(new Settings(), texts).database());
    }

    static List<String> warnings(String text) throws IOException {
        return read(new Settings(), text).findings().warnings();
    }

    /** The files are named file0.xml, file1.xml and so on. */
    static Reading read(Settings chosen, String... texts) throws IOException {
        Path folder = Files.createTempDirectory(Path.of("target"), "xml");
        List<Path> files = new ArrayList<>();
        try {
            for (String text : texts) {
                files.add(Files.writeString(folder.resolve("file" + files.size() + ".xml"), text));
            }
            return Inputs.read(files, chosen, new Settings());
        } finally {
            for (Path file : files) {
                Files.delete(file);
            }
            Files.delete(folder);
        }
    }

    /** Such as "Speed Left>[Right] 10000", with " FT" if it is fault-tolerant and " event" if it is not cyclic. */
    static List<String> lines(Database database) {
        return database.signals().stream().map(XmlFiles::line).toList();
    }

    private static String line(Signal signal) {
        return signal.name() + " " + signal.sender() + ">" + signal.receivers() + " "
                + (signal.timing().isCyclic() ? Long.toString(signal.timing().period()) : "event")
                + (signal.faultTolerant() ? " FT" : "");
    }
}
