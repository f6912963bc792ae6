package org.flexslot.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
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
        description = "Show how the input is understood: the bus, each ECU's load, and what is left out.")
final class InspectCommand extends Subcommand {
    @Option(names = "--list", description = "Also list every signal that is left out or has its period rounded.")
    boolean list;

    @Mixin
    InputOptions input;

    @Override
    public Integer call() {
        LoadedInput loaded = input.read();
        Network network = loaded.network();
        Bus bus = network.bus();
        Instance instance = Instance.of(network);
        int[] demand = SenderBounds.demand(instance);
        warn(loaded.warnings());
        out().println(network.transmissions().size() + " signals, "
                + network.ecus().size() + " ECUs, " + network.variants().size() + " variant(s)");
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put(
                "bus",
                Quantities.millis(bus.cycleMicros()) + " ms cycle, payload " + Quantities.payload(bus.payloadBits())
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
                                + Quantities.millis((long) period.getKey() * bus.cycleMicros()) + " ms")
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
        figures.put("not scheduled", loaded.skipped().size());
        figures.put("one channel", "at least " + SenderBounds.stacked(instance, demand) + " slots (LBSC)");
        loaded.existing().ifPresent(schedule -> figures.put("its schedule", schedule.slots() + " slots"));
        printFigures(figures);
        out().println("\n" + ecuTable(instance, demand));
        if (list) {
            loaded.skipped()
                    .forEach(skipped ->
                            out().println("not scheduled: " + skipped.name() + " (" + skipped.reason() + ")"));
            loaded.statedPeriods()
                    .forEach((signal, micros) -> out().println("rounded: "
                            + network.transmission(signal).name() + " from " + Quantities.millis(micros) + " to "
                            + Quantities.millis(loaded.periodMicros(signal)) + " ms"));
        }
        return ExitCode.DONE;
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
