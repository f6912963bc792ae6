package org.flexslot.formats.ctu;

import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.InputException;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;

/** Writes the text format of the paper's authors. ECUs and variants lose their names. */
public final class CtuWriter {
    private CtuWriter() {}

    /** Takes a database with its cluster stated in full, and its times in whole cycles. */
    public static void write(Database database, OutputStream stream) throws IOException {
        Bus bus = database.cluster().bus();
        if (bus.cycleMicros() % 1000 != 0) {
            throw new InputException("CTU text holds whole milliseconds, and the cycle is " + bus.cycleMicros()
                    + " us. Write a .csv file instead.");
        }
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
        List<Signal> signals = database.signals();
        Map<String, Integer> indices = database.nodeIndices();
        Function<String, Integer> number = node -> requireNonNull(indices.get(node)) + 1;
        for (int value : List.of(
                signals.size(), bus.cycleMicros() / 1000, bus.payloadBits(), database.variantCount(), indices.size())) {
            line(out, Stream.of(value));
        }
        Map<String, Long> counts =
                signals.stream().collect(Collectors.groupingBy(Signal::sender, Collectors.counting()));
        line(out, database.nodes().stream().map(node -> counts.getOrDefault(node.name(), 0L)));
        for (Function<Signal, Object> column : List.<Function<Signal, Object>>of(
                s -> number.apply(s.sender()),
                s -> s.name().replace(' ', '_'),
                s -> s.timing().period() / 1000,
                s -> s.timing().release() / 1000,
                s -> s.timing().windowEnd() / 1000 - 1,
                Signal::bits)) {
            line(out, signals.stream().map(column));
        }
        for (int variant : database.variantsOf(VariantSet.NONE).toArray()) {
            line(out, signals.stream().map(s -> Database.includes(s.variants(), variant) ? 1 : 0));
        }
        if (!bus.singleChannel()) {
            ecuList(
                    out,
                    database.nodes().stream()
                            .filter(node -> node.role() == Role.COMMON)
                            .map(Node::name)
                            .map(number)
                            .toList());
            for (Signal signal : signals) {
                ecuList(out, signal.receivers().stream().map(number).toList());
            }
            line(out, signals.stream().map(s -> s.faultTolerant() ? 1 : 0));
        }
        out.flush();
    }

    private static void ecuList(Writer out, List<Integer> ecus) throws IOException {
        line(out, Stream.concat(Stream.of(ecus.size()), ecus.stream()));
    }

    private static void line(Writer out, Stream<?> values) throws IOException {
        out.write(values.map(Object::toString).collect(Collectors.joining(" ", "", "\n")));
    }
}
