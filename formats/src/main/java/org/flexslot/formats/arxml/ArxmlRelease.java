package org.flexslot.formats.arxml;

import java.util.Locale;
import java.util.Map;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Errors;

/** The AUTOSAR release that an export names. What is written is valid from 4.1.3 on, so only the header differs. */
public record ArxmlRelease(String schemaFile) {
    public static final ArxmlRelease DEFAULT = new ArxmlRelease("AUTOSAR_4-1-3.xsd");

    private static final Map<String, String> NUMBERED = Map.of(
            "4.3.1", "00044", "4.4.0", "00046", "R19-11", "00048", "R20-11", "00049", "R21-11", "00050", "R22-11",
            "00051", "R23-11", "00052", "R24-11", "00053");

    public static ArxmlRelease of(Settings settings) {
        return settings.get(Settings.Key.ARXML_RELEASE)
                .map(entry -> {
                    String name = NUMBERED.getOrDefault(entry.value().toUpperCase(Locale.ROOT), entry.value());
                    if (!name.matches("4\\.(1\\.3|2\\.[12]|3\\.0)|000(4[2-9]|5\\d)")) {
                        throw new Errors()
                                .fatal(
                                        entry.where(),
                                        Errors.quote(entry.value()) + " is no AUTOSAR release from 4.1.3 on",
                                        "Give one such as 4.2.2, 4.4.0, R21-11, or a schema's number such as 00046");
                    }
                    return new ArxmlRelease("AUTOSAR_" + name.replace('.', '-') + ".xsd");
                })
                .orElse(DEFAULT);
    }
}
