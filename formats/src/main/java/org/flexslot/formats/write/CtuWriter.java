package org.flexslot.formats.write;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.InputException;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** Writes a network in the text format of the paper's authors. ECUs and variants lose their names. */
public final class CtuWriter {
    private CtuWriter() {}

    public static void write(Network network, OutputStream stream) throws IOException {
        if (network.bus().cycleMicros() % 1000 != 0) {
            throw new InputException("CTU text holds whole milliseconds, and the cycle is "
                    + network.bus().cycleMicros() + " us. Write a .csv file instead.");
        }
        int cycle = network.bus().cycleMicros() / 1000;
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
        List<Transmission> signals = network.transmissions();
        for (int value : List.of(
                signals.size(),
                cycle,
                network.bus().payloadBits(),
                network.variants().size(),
                network.ecus().size())) {
            line(out, Stream.of(value));
        }
        int[] counts = new int[network.ecus().size()];
        signals.forEach(signal -> counts[signal.sender()]++);
        line(out, Arrays.stream(counts).boxed());
        for (Function<Transmission, Object> column : List.<Function<Transmission, Object>>of(
                s -> s.sender() + 1,
                s -> s.name().replace(' ', '_'),
                s -> s.period() * cycle,
                s -> s.firstCycle() * cycle,
                s -> s.endCycle() * cycle - 1,
                Transmission::bits)) {
            line(out, signals.stream().map(column));
        }
        for (int variant : network.allVariants().toArray()) {
            line(out, signals.stream().map(s -> s.variants().contains(variant) ? 1 : 0));
        }
        if (!network.bus().singleChannel()) {
            ecuList(
                    out,
                    IntStream.range(0, counts.length)
                            .filter(e -> network.ecu(e).isCommon())
                            .boxed()
                            .toList());
            for (Transmission signal : signals) {
                ecuList(out, signal.receivers());
            }
            line(out, signals.stream().map(s -> s.faultTolerant() ? 1 : 0));
        }
        out.flush();
    }

    private static void ecuList(Writer out, List<Integer> ecus) throws IOException {
        line(out, Stream.concat(Stream.of(ecus.size()), ecus.stream().map(ecu -> ecu + 1)));
    }

    private static void line(Writer out, Stream<?> values) throws IOException {
        out.write(values.map(Object::toString).collect(Collectors.joining(" ", "", "\n")));
    }
}
