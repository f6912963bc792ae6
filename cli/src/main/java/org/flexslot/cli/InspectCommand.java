package org.flexslot.cli;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "inspect",
        description =
                "Show how the input is understood: the bus, each ECU's load, each column of a table, and what is left out.")
final class InspectCommand extends Subcommand {
    @Option(names = "--list", description = "Also list all that is left out, or is sent more often than it asks.")
    boolean list;

    @Mixin
    InputOptions input;

    @Override
    public Integer call() {
        Reading reading = input.read();
        Preview preview = Preview.of(reading);
        warn(preview.warnings());
        preview.compiled().ifPresentOrElse(this::printNetwork, () -> printIncomplete(reading.database()));
        if (!reading.columns().isEmpty()) {
            TextTable columns = new TextTable("Column", "Taken as", "Place");
            reading.columns().forEach(column -> columns.add(column.title(), column.takenAs(), column.where()));
            out().println("\n" + columns);
        }
        if (list) {
            Stream.concat(reading.findings().skipped().stream(), reading.findings().leftOut().stream())
                    .forEach(skipped ->
                            out().println("not scheduled: " + skipped.name() + " (" + skipped.reason() + ")"));
            preview.compiled()
                    .map(Compiled::roundings)
                    .orElse(List.of())
                    .forEach(rounding -> out().println(
                                    (rounding.cause() == Compiled.Cause.PERIOD ? "rounded: " : "sent more often: ")
                                            + rounding.signal() + " from " + Timing.millis(rounding.statedMicros())
                                            + " to " + Timing.millis(rounding.scheduledMicros()) + " ms"));
        }
        return ExitCode.DONE;
    }

    private void printIncomplete(Database database) {
        List<Signal> signals = database.signals();
        out().println(signals.size() + " signals, " + database.nodes().size() + " ECUs, " + database.variantCount()
                + " variant(s); not ready to be solved");
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("messages", database.messages().size());
        figures.put(
                "without a sender",
                signals.stream().filter(signal -> signal.sender().isEmpty()).count());
        figures.put(
                "without a cycle time",
                signals.stream().filter(signal -> !signal.timing().isCyclic()).count());
        figures.put(
                "without a receiver",
                signals.stream().filter(signal -> signal.receivers().isEmpty()).count());
        printFigures(figures);
    }

    private void printNetwork(Compiled loaded) {
        Network network = loaded.network();
        Bus bus = network.bus();
        Instance instance = Instance.of(network);
        int[] demand = SenderBounds.demand(instance);
        int loose = loaded.problem().loose().count();

        out().println(loaded.signals().size() + " signals, "
                + (bus.profile().hasPdus()
                        ? new HashSet<>(loaded.pdus().byTransmission()).size() + " PDUs"
                                + (loose > 0 ? " and " + loose + " signals still to be grouped, " : ", ")
                        : "")
                + network.ecus().size() + " ECUs, " + network.variants().size() + " variant(s)");
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put(
                "bus",
                Timing.millis(bus.cycleMicros()) + " ms cycle, payload "
                        + (loaded.designs().isPayloadOpen() ? "auto, here taken as " : "")
                        + Quantities.payload(bus.payloadBits())
                        + ", protocol " + bus.protocol() + (bus.singleChannel() ? ", one channel" : ", two channels")
                        + "; room for " + new BusTiming(bus, 0).slotCapacity() + " slots");
        if (network.hasVariants()) {
            figures.put("variants", String.join(", ", network.variants()));
        }
        figures.put(
                "periods",
                network.transmissions().stream()
                        .collect(Collectors.groupingBy(Transmission::period, TreeMap::new, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .map(period -> period.getValue() + " x "
                                + Timing.millis((long) period.getKey() * bus.cycleMicros()) + " ms")
                        .collect(Collectors.joining(", ")));
        figures.put(
                "with a window",
                network.transmissions().stream()
                        .filter(s -> s.endCycle() - s.firstCycle() < s.period())
                        .count());
        figures.put(
                "fault-tolerant",
                network.transmissions().stream()
                        .filter(Transmission::faultTolerant)
                        .count());
        if (!loaded.events().pdus().isEmpty()) {
            figures.put(
                    "on events",
                    loaded.events().signals().size() + " further signals in "
                            + loaded.events().pdus().size() + " PDUs");
        }
        figures.put("not scheduled", loaded.findings().skipped().size());
        figures.put("one channel", "at least " + SenderBounds.stacked(instance, demand) + " slots (LBSC)");
        if (!loaded.database().frames().isEmpty()) {
            figures.put("its schedule", loaded.database().slots() + " slots");
        }
        printFigures(figures);
        out().println("\n" + ecuTable(instance, demand));
    }

    private static TextTable ecuTable(Instance instance, int[] demand) {
        Network network = instance.network();
        int[] received = new int[demand.length];
        network.transmissions().forEach(signal -> signal.receivers().forEach(ecu -> received[ecu]++));
        TextTable table = new TextTable(
                "ECU", "Channel", "Sends", "Receives", "Bits per 64 cycles", "Slots, at least", "Variants");
        for (int e = 0; e < demand.length; e++) {
            Ecu ecu = network.ecu(e);
            table.add(
                    ecu.name(),
                    ecu.role().channels(),
                    instance.transmissionsOf(e).length,
                    received[e],
                    Arrays.stream(instance.transmissionsOf(e))
                            .mapToLong(s -> network.transmission(s).volume())
                            .sum(),
                    TextTable.decimal(
                            (double) demand[e] / instance.demandPerSlot(), instance.demandPerSlot() == 1 ? 0 : 2),
                    ecu.variants().size());
        }
        return table;
    }
}
