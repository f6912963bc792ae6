package org.flexslot.formats.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.table.SafeCsv;
import org.flexslot.model.Bus;
import org.flexslot.model.Coding;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** Writes a network as a signal table. Lines above the header carry the bus and the ECU roles. */
public final class TableWriter {
    private static final List<String> COLUMNS = List.of(
            "signal",
            "sender",
            "bits",
            "period_ms",
            "receivers",
            "release_ms",
            "deadline_ms",
            "fault_tolerant",
            "variants");
    private static final List<String> CODING_COLUMNS = List.of("factor", "offset", "unit", "value_type", "byte_order");

    private final LoadedInput input;
    private final Network network;
    private final boolean withCodings;

    public TableWriter(LoadedInput input) {
        this.input = input;
        this.network = input.network();
        this.withCodings = network.transmissions().stream()
                .anyMatch(signal -> !signal.coding().equals(Coding.RAW));
    }

    public void writeCsv(OutputStream out, char separator) throws IOException {
        CsvWriter csv =
                SafeCsv.writer(out, separator, rows().flatMap(List::stream).map(Object::toString));
        rows().forEach(row -> csv.writeRecord(row.stream()
                .map(cell ->
                        cell instanceof BigDecimal number ? number.toPlainString() : SafeCsv.guard(cell.toString()))
                .toList()));
        csv.flush();
    }

    public void writeXlsx(OutputStream out) throws IOException {
        Workbook workbook = new Workbook(out, "flexslot", "1.0");
        Worksheet sheet = workbook.newWorksheet("Signals");
        Iterator<List<Object>> rows = rows().iterator();
        for (int r = 0; rows.hasNext(); r++) {
            List<Object> row = rows.next();
            for (int c = 0; c < row.size(); c++) {
                if (row.get(c) instanceof BigDecimal number) {
                    sheet.value(r, c, number);
                } else if (!row.get(c).equals("")) {
                    sheet.value(r, c, row.get(c).toString());
                }
            }
        }
        workbook.finish();
    }

    /** Cells are text or {@link BigDecimal}. */
    private Stream<List<Object>> rows() {
        List<Object> header = new ArrayList<>(COLUMNS);
        header.addAll(withCodings ? CODING_COLUMNS : List.of());
        Stream<List<Object>> top =
                Stream.concat(settings().stream().map(line -> List.<Object>of("# " + line)), Stream.of(header));
        Stream<RawSignal> signals = Stream.concat(
                IntStream.range(0, network.transmissions().size()).mapToObj(this::stated), input.acyclic().stream());
        return Stream.concat(top, signals.map(this::row));
    }

    private List<String> settings() {
        Bus bus = network.bus();
        List<String> lines = new ArrayList<>();
        lines.add("cycle = " + Quantities.millis(bus.cycleMicros()) + "ms");
        lines.add("payload = " + Quantities.payload(bus.payloadBits()));
        if (bus.bitRate() != Bus.DEFAULT_BIT_RATE) {
            lines.add("bit-rate = " + bus.bitRate() / 1e6);
        }
        if (bus.protocol() != Protocol.V2_1) {
            lines.add("protocol = " + bus.protocol());
        }
        if (withCodings) {
            lines.add("byte-order = " + (bus.bigEndian() ? "big" : "little"));
        }
        lines.add("ecus = " + Names.join(network.ecus().stream().map(Ecu::name).toList()));
        lines.add(
                bus.singleChannel()
                        ? "single-channel = yes"
                        : "common = "
                                + Names.join(network.ecus().stream()
                                        .filter(Ecu::isCommon)
                                        .map(Ecu::name)
                                        .toList()));
        lines.add("gateway = " + network.senderName(network.gateway()));
        if (network.variants().size() > 1) {
            lines.add("variants = " + Names.join(network.variants()));
        }
        VariantSet[] sends = new VariantSet[network.ecus().size()];
        Arrays.fill(sends, VariantSet.NONE);
        network.transmissions()
                .forEach(signal -> sends[signal.sender()] = sends[signal.sender()].union(signal.variants()));
        for (int e = 0; e < sends.length; e++) {
            Ecu ecu = network.ecu(e);
            if (!bus.singleChannel() && !ecu.isCommon() && ecu.role() != Role.FREE) {
                lines.add("pin " + ecu.name() + " = " + (ecu.role() == Role.PINNED_A ? "A" : "B"));
            }
            if (!ecu.variants().equals(sends[e].isEmpty() ? network.allVariants() : sends[e])) {
                lines.add("present " + ecu.name() + " = " + variantNames(ecu.variants()));
            }
        }
        return lines;
    }

    private RawSignal stated(int index) {
        Transmission signal = network.transmission(index);
        long cycle = network.bus().cycleMicros();
        RawSignal.Timing timing = new RawSignal.Timing(
                input.statedPeriods().getOrDefault(index, input.periodMicros(index)),
                signal.firstCycle() * cycle,
                signal.endCycle() == signal.period() ? RawSignal.Timing.NO_DEADLINE : signal.endCycle() * cycle);
        return new RawSignal(
                signal.name(),
                "",
                network.senderName(signal.sender()),
                signal.receivers().stream().map(network::senderName).toList(),
                signal.bits(),
                timing,
                signal.faultTolerant(),
                signal.variants(),
                signal.coding(),
                Location.line("", index));
    }

    private List<Object> row(RawSignal signal) {
        RawSignal.Timing timing = signal.timing();
        List<Object> row = new ArrayList<>(List.of(
                signal.name(),
                signal.sender(),
                BigDecimal.valueOf(signal.bits()),
                timing.period() == 0 ? "event" : millis(timing.period()),
                Names.join(signal.receivers()),
                timing.release() == 0 ? "" : millis(timing.release()),
                timing.deadline() == RawSignal.Timing.NO_DEADLINE ? "" : millis(timing.deadline()),
                signal.faultTolerant() ? "yes" : "",
                signal.variants().equals(network.allVariants()) ? "" : variantNames(signal.variants())));
        if (withCodings) {
            Coding coding = signal.coding();
            row.addAll(List.of(
                    number(coding.factor()),
                    number(coding.offset()),
                    coding.unit(),
                    Names.fold(coding.type().name()),
                    coding.byteOrder() == Coding.ByteOrder.ANY
                            ? ""
                            : Names.fold(coding.byteOrder().name())));
        }
        return row;
    }

    private String variantNames(VariantSet variants) {
        return Names.join(network.variantNames(variants));
    }

    private static Object millis(long micros) {
        return new BigDecimal(Quantities.millis(micros));
    }

    private static Object number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros();
    }
}
