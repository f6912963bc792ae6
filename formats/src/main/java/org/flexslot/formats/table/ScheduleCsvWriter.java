package org.flexslot.formats.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** schedule.csv: one row for each place of a signal, in the order of the bus. */
public final class ScheduleCsvWriter {
    private ScheduleCsvWriter() {}

    public static void write(Deployment deployment, List<SignalPlace> inDynamicSegment, OutputStream out)
            throws IOException {
        Database database = deployment.database();
        CsvWriter csv = SafeCsv.writer(
                out,
                ',',
                Stream.of(
                                database.signals().stream().map(Signal::name),
                                database.nodes().stream().map(Node::name),
                                database.messages().stream().map(Pdu::name),
                                database.variants().stream())
                        .flatMap(names -> names));
        // The last columns are only there with PDUs, and with a dynamic segment.
        List<SignalPlace> dynamic = database.cluster().profile().hasPdus() ? inDynamicSegment : List.of();
        int without = database.messages().isEmpty() ? 2 : dynamic.isEmpty() ? 1 : 0;
        Consumer<List<String>> row = cells -> csv.writeRecord(cells.subList(0, cells.size() - without));
        row.accept(List.of(
                "signal",
                "sender",
                "channel",
                "slot",
                "cycle",
                "offset",
                "bits",
                "period_cycles",
                "period_ms",
                "kind",
                "variants",
                "pdu",
                "segment"));
        @Nullable Pdu[] homes = database.messageBySignal();
        List<SignalPlace> ordered = new ArrayList<>(deployment.places());
        ordered.addAll(dynamic);
        int staticSlots = database.cluster().staticSlots();
        ordered.sort(Comparator.comparingLong(p -> ((long) p.channel().index() << 50)
                | ((long) p.slot() << 20)
                | ((long) p.baseCycle() << 12)
                | p.offset()));
        Map<VariantSet, String> variantNames = new HashMap<>(Map.of(database.variantsOf(VariantSet.NONE), ""));
        Map<Integer, String> periods = new HashMap<>();
        for (SignalPlace place : ordered) {
            Signal signal = database.signal(place.signal());
            Pdu home = homes[place.signal()];
            row.accept(List.of(
                    SafeCsv.guard(signal.name()),
                    SafeCsv.guard(deployment.senderName(place)),
                    place.channel().name(),
                    Integer.toString(place.slot()),
                    Integer.toString(place.baseCycle()),
                    Integer.toString(place.offset()),
                    Integer.toString(signal.bits()),
                    Integer.toString(place.repetition()),
                    periods.computeIfAbsent(
                            place.repetition(),
                            period -> Timing.millis(
                                    (long) period * database.cluster().cycleMicros())),
                    place.isImage() ? "image" : "original",
                    database.variantCount() == 1
                            ? ""
                            : variantNames.computeIfAbsent(
                                    place.variants(), set -> SafeCsv.guard(Names.join(database.variantNames(set)))),
                    home == null ? "" : SafeCsv.guard(home.name()),
                    place.slot() <= staticSlots ? "static" : "dynamic"));
        }
        csv.flush();
    }
}
