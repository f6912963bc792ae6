package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Skipped;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** Fits the signals of all files to the bus, and refuses what no schedule could satisfy. */
final class NetworkAssembler {
    private static final int LONGEST_NAME = 1000;

    private final Source source;
    private final Settings settings;
    private final String files;
    private final SortedMap<Integer, Long> statedPeriods = new TreeMap<>();
    private final List<RawSignal> acyclic = new ArrayList<>();

    NetworkAssembler(Source source, Settings fallback, String files) {
        this.source = source;
        this.settings = source.chosen().over(source.stated()).over(fallback);
        this.files = files;
    }

    LoadedInput assemble() {
        List<RawSignal> raw =
                UniqueSignals.of(source).stream().filter(this::isSchedulable).toList();
        if (raw.isEmpty()) {
            source.problems().throwIfAny();
            String reasons = source.skipped().stream()
                    .collect(Collectors.groupingBy(Skipped::reason, TreeMap::new, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .map(kind -> kind.getKey() + ": " + kind.getValue())
                    .collect(Collectors.joining("; ", " (", ")"));
            throw source.problems()
                    .fatal(
                            files,
                            "there is no signal to schedule" + (source.skipped().isEmpty() ? "" : reasons),
                            "A signal needs a sender, a length and a period");
        }
        Bus bus = new BusSettings(settings, source).resolve(raw);
        EcuRoster roster = new EcuRoster(source, settings, raw);
        List<String> variants = source.variants().isEmpty() ? List.of(Network.SOLE_VARIANT) : source.variants();
        VariantSet all = VariantSet.firstN(variants.size());
        List<Transmission> signals = new ArrayList<>();
        for (RawSignal signal : raw) {
            signals.add(fit(signal, signals.size(), bus, roster, all));
        }
        Network network = Network.of(bus, roster.gateway(), variants, roster.ecus(bus, signals, all), signals);
        checkFaultTolerance(network, raw);
        source.problems().throwIfAny();
        checkVolume(network);
        return new LoadedInput(
                network,
                source.notices(),
                source.skipped(),
                statedPeriods,
                acyclic,
                source.schedules().isEmpty()
                        ? Optional.empty()
                        : Optional.of(StoredSchedule.union(source.schedules())));
    }

    private boolean isSchedulable(RawSignal signal) {
        if (signal.timing().period() == 0) {
            source.skip(signal.name(), "no cycle time");
            if (!signal.sender().isEmpty()) {
                acyclic.add(signal);
            }
        } else if (signal.sender().isEmpty()) {
            source.skip(signal.name(), "no sender");
        }
        return signal.timing().period() > 0 && !signal.sender().isEmpty();
    }

    /** After a problem, the signal returned is only a stand-in that lets the other checks go on. */
    private Transmission fit(RawSignal raw, int index, Bus bus, EcuRoster roster, VariantSet all) {
        RawSignal.Timing timing = raw.timing();
        long cycle = bus.cycleMicros();
        int period = (int) Math.max(1, Math.min(Limits.CYCLES, Long.highestOneBit(timing.period() / cycle)));
        int first = (int) Math.min((timing.release() + cycle - 1) / cycle, period - 1);
        int end = (int) Math.min(timing.deadline() / cycle, period);
        if (timing.period() < cycle) {
            problem(
                    raw,
                    "has a period of " + Quantities.millis(timing.period()) + " ms, shorter than the cycle of "
                            + Quantities.millis(cycle) + " ms",
                    "Lengthen the period, or give --cycle " + Quantities.millis(timing.period()) + "ms");
        } else if (end <= first) {
            problem(
                    raw,
                    "has an empty window: no whole cycle of " + Quantities.millis(cycle)
                            + " ms lies between its release at " + Quantities.millis(timing.release())
                            + " ms and its deadline at " + Quantities.millis(timing.deadline()) + " ms",
                    "Move the deadline to " + Quantities.millis((first + 1) * cycle)
                            + " ms or later, or release it earlier");
        } else if (timing.period() != period * cycle) {
            statedPeriods.put(index, timing.period());
        }
        if (raw.bits() > bus.payloadBits()) {
            problem(
                    raw,
                    "has " + raw.bits() + " bits, more than the frame's " + bus.payloadBits(),
                    raw.bits() > Limits.PAYLOAD_BITS
                            ? "Split the signal"
                            : "Split the signal, or give --payload " + (raw.bits() + 15) / 16 * 2 + "B");
        }
        if (raw.name().length() > LONGEST_NAME || raw.sender().length() > LONGEST_NAME) {
            problem(raw, "or its sender has a name of over " + LONGEST_NAME + " characters", "Shorten it");
        }
        if (raw.faultTolerant() && bus.singleChannel()) {
            source.notice("on a single channel, fault-tolerant signals are sent once");
        }
        int sender = roster.indexOf(raw.sender());
        Set<Integer> receivers = new TreeSet<>();
        raw.receivers().forEach(receiver -> receivers.add(roster.indexOf(receiver)));
        receivers.remove(sender);
        return new Transmission(
                raw.name(),
                sender,
                List.copyOf(receivers),
                Math.min(raw.bits(), bus.payloadBits()),
                period,
                first,
                Math.max(end, first + 1),
                raw.faultTolerant() && !bus.singleChannel(),
                raw.variants().isEmpty() ? all : raw.variants(),
                raw.coding());
    }

    private void checkFaultTolerance(Network network, List<RawSignal> raw) {
        for (int s = 0; s < raw.size(); s++) {
            Ecu sender = network.ecu(network.transmission(s).sender());
            if (network.transmission(s).faultTolerant() && !sender.isCommon()) {
                problem(
                        raw.get(s),
                        "is fault-tolerant, but its sender " + sender.name() + " has one port",
                        "List " + sender.name() + " in --common, or clear the flag");
            }
        }
    }

    private void checkVolume(Network network) {
        long[] volume = new long[network.variants().size()];
        for (Transmission signal : network.transmissions()) {
            for (int variant : signal.variants().toArray()) {
                volume[variant] += signal.volume();
            }
        }
        long slots = Arrays.stream(volume).max().orElse(0)
                / Limits.CYCLES
                / network.bus().payloadBits();
        if (slots > Limits.HOPELESS_SLOTS) {
            throw source.problems()
                    .fatal(
                            files,
                            "the signals fill " + slots + " slots, past the limit of " + Limits.HOPELESS_SLOTS
                                    + " that flexslot tries; a channel has " + Limits.SLOTS,
                            "Give a larger --payload, or lengthen the periods");
        }
    }

    private void problem(RawSignal signal, String what, String remedy) {
        source.problems().add(signal.where(), "the signal " + Problems.quote(signal.name()) + " " + what, remedy);
    }
}
