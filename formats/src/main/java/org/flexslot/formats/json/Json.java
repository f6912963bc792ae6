package org.flexslot.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** JSON from maps, lists, records and plain values. Jackson jr loads far faster than databind. */
public final class Json {
    private static final JSON WRITER = JSON.builder(new JsonFactory().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET))
            .enable(JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER)
            .build();

    private Json() {}

    /** An ordered map from alternating names and values. */
    public static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return object;
    }

    /** An array whose elements are made while it is written. */
    @SuppressWarnings("StreamToIterable") // The writer goes through it once.
    public static <T> Iterable<T> array(Stream<T> elements) {
        return elements::iterator;
    }

    public static String compact(Object value) {
        try {
            return WRITER.asString(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same bytes on every platform: each field and each array element on a line, and what is deeper on that line. */
    public static void pretty(Object value, OutputStream out) throws IOException {
        DefaultPrettyPrinter.Indenter lines = new DefaultIndenter("  ", "\n") {
            @Override
            public void writeIndentation(JsonGenerator json, int level) throws IOException {
                if (json.getOutputContext().getNestingDepth() <= 2) {
                    super.writeIndentation(json, level);
                } else {
                    json.writeRaw(' ');
                }
            }
        };
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        WRITER.with(new DefaultPrettyPrinter(separators)
                        .withObjectIndenter(lines)
                        .withArrayIndenter(lines))
                .write(value, out);
        out.write('\n');
    }
}
