package org.flexslot.solver.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Skipped;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** The one way from a database to a network. It rounds, takes defaults, says so, and refuses what no schedule can meet. Whatever takes a search is left open. */
public final class NetworkCompiler {
    private static final int LONGEST_NAME = 1000;

    private final Database database;
    private final Findings findings;
    private final Bus bus;
    private final Errors errors = new Errors();
    private final List<Ecu> ecus = new ArrayList<>();
    private final Map<String, Integer> ecuIndices = new HashMap<>();
    private final VariantSet allVariants;
    private final Cadences cadences;

    private NetworkCompiler(Database database, Findings findings) {
        this.database = database;
        this.findings = findings;
        bus = database.cluster().bus();
        allVariants = database.variantsOf(VariantSet.NONE);
        cadences = new Cadences(bus);
        for (Node node : database.nodes()) {
            if (node.listed() && node.role() != Role.GATEWAY) {
                ecuIndices.put(node.name(), ecus.size());
                ecus.add(new Ecu(node.name(), bus.singleChannel() ? Role.PINNED_A : node.role(), node.variants()));
            }
        }
    }

    /**
     * Compiles the cyclic signals that have a sender.
     *
     * @param files what to call the input in an error that has no place in it
     */
    public static Compiled compile(Database stated, String files, Findings findings) {
        return compile(stated, files, findings, List.of());
    }

    /** Takes the PDUs of an earlier schedule, whose signals are to stay in them. */
    public static Compiled compile(Database input, String files, Findings findings, List<PduLayout> earlier) {
        LeftOut.listEmpty(input, List.of(), files, findings);
        Database stated = input.cluster().profile().hasPdus() ? Messages.withPeriodsOfMessages(input) : input;
        Cluster cluster = stated.cluster();
        if (cluster.payloadBits() != Cluster.AUTO_PAYLOAD
                && (cluster.payloadBits() != 0 || !cluster.profile().hasPdus())) {
            return compileCompleted(complete(stated, files, findings), files, findings, earlier);
        }
        // Nothing that is compiled depends on the payload, as long as it holds everything.
        Database widest =
                complete(stated.withCluster(cluster.withPayloadBits(Limits.PAYLOAD_BITS)), files, findings, true);
        Compiled compiled = compileWithAnyPayload(widest, files, findings, earlier);
        List<Integer> payloads = PayloadRules.suitable(compiled.network());
        if (payloads.isEmpty()) {
            // The errors of the shortest one say why.
            return compile(
                    stated.withCluster(cluster.withPayloadBits(PayloadRules.leastBits(compiled.network()))),
                    files,
                    findings,
                    earlier);
        }
        Design usual = Design.of(PayloadRules.usual(payloads));
        return new Compiled(
                widest.withCluster(widest.cluster().withPayloadBits(usual.payloadBits())),
                new Designs(usual.applyTo(compiled.problem()), payloads, true, Designs.Purpose.BUILD),
                compiled.signals(),
                compiled.pdus(),
                compiled.events(),
                findings);
    }

    /** For a database that {@link #complete} has returned. */
    public static Compiled compileCompleted(
            Database database, String files, Findings findings, List<PduLayout> earlier) {
        Compiled compiled = compileWithAnyPayload(database, files, findings, earlier);
        if (database.cluster().profile().hasPdus()) {
            PduCompiler.checkGatewayTime(compiled);
        }
        return compiled;
    }

    private static Compiled compileWithAnyPayload(
            Database database, String files, Findings findings, List<PduLayout> earlier) {
        Compiled bySignal = new NetworkCompiler(database, findings).compile(files);
        return database.cluster().profile().hasPdus()
                ? EventCompiler.compile(PduCompiler.compile(bySignal, files, earlier), files, earlier)
                : bySignal;
    }

    /** Lists what is left out, and takes the {@link Defaults}. That is all that the validator needs. */
    public static Database complete(Database input, String files, Findings findings) {
        return complete(input, files, findings, false);
    }

    /** The same for a bus that is kept whole. That has its static segment already, so the input need not have a cyclic signal. */
    public static Database completeBeside(Database existing, Database input, String files, Findings findings) {
        return existing.nodes().stream()
                                        .filter(node -> node.wiring().isPresent())
                                        .count()
                                < 2
                        || input.nodes().size() < 2
                ? complete(input, files, findings)
                : Defaults.complete(listed(input, files, findings), findings, false);
    }

    private static Database listed(Database input, String files, Findings findings) {
        Database stated = input.cluster().profile().hasPdus() ? Messages.withRiders(input) : input;
        LeftOut.listSignals(stated, files, findings);
        if (stated.cluster().profile().eventGapMicros() > 0
                && !stated.cluster().profile().hasPdus()) {
            findings.notice("--event-gap schedules nothing without --profile autosar");
        }
        findings.gaps().throwIfAny();
        return stated;
    }

    private static Database complete(Database input, String files, Findings findings, boolean isPayloadOpen) {
        Database stated = listed(input, files, findings);
        if (stated.signals().stream().noneMatch(Signal::isSchedulable)) {
            String reasons = findings.skipped().stream()
                    .collect(Collectors.groupingBy(Skipped::reason, TreeMap::new, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .map(kind -> kind.getKey() + ": " + kind.getValue())
                    .collect(Collectors.joining("; ", " (", ")"));
            throw new Errors()
                    .fatal(
                            files,
                            (stated.cluster().profile().schedulesEvents()
                                            ? "there is no cyclic signal to schedule"
                                            : "there is no signal to schedule")
                                    + (findings.skipped().isEmpty() ? "" : reasons),
                            "A signal needs a sender, a length and a period; flexslot convert writes a table to fill in");
        }
        return Defaults.complete(stated, findings, isPayloadOpen);
    }

    private Compiled compile(String files) {
        List<Signal> signals =
                database.signals().stream().filter(Signal::isSchedulable).toList();
        List<Transmission> transmissions = new ArrayList<>(signals.size());
        for (Signal signal : signals) {
            transmissions.add(transmission(signal));
        }
        errors.throwIfAny();

        findings.notice(
                files,
                database.messages().stream()
                        .filter(message -> !bus.profile().hasPdus())
                        .flatMap(message -> message.signals().stream())
                        .filter(at -> at.selection().isPresent())
                        .map(at -> database.signal(at.signal()))
                        .filter(Signal::isSchedulable)
                        .map(Signal::name)
                        .toList(),
                "multiplexed signal(s) each get bits of their own, in every period of their message");
        if (transmissions.stream()
                        .allMatch(transmission -> transmission.receivers().isEmpty())
                && !bus.singleChannel()
                && !bus.profile().isExistingBus()) {
            findings.notice("no signal has a receiver, so the channels are chosen by load alone and nothing is"
                    + " forwarded. Check how the receivers were read, with flexslot inspect.");
        }
        Network network = Network.of(
                bus,
                database.cluster().gateway(),
                database.variants().isEmpty() ? List.of(VariantSet.SOLE_NAME) : database.variants(),
                ecus,
                transmissions);
        checkVolume(network, files);
        return new Compiled(database, network, signals, findings);
    }

    /** After an error, the result is only a stand-in that lets the other checks go on. */
    private Transmission transmission(Signal signal) {
        if (signal.name().length() > LONGEST_NAME || signal.sender().length() > LONGEST_NAME) {
            refuse(signal, "or its sender has a name of over " + LONGEST_NAME + " characters", "Shorten it");
        }
        int sender = requireNonNull(ecuIndices.get(signal.sender()));
        if (signal.faultTolerant() && bus.singleChannel()) {
            findings.notice("on a single channel, fault-tolerant signals are sent once");
        } else if (signal.faultTolerant() && !ecus.get(sender).isCommon()) {
            refuse(
                    signal,
                    "is fault-tolerant, but its sender " + signal.sender() + " has one port",
                    "List " + signal.sender() + " in --common, or clear the flag");
        }
        SortedSet<Integer> receivers = new TreeSet<>();
        for (String receiver : signal.receivers()) {
            // The gateway is on both channels, and hears everything.
            receivers.add(ecuIndices.getOrDefault(receiver, sender));
        }
        receivers.remove(sender);
        checkTiming(signal);
        Transmission transmission = new Transmission(
                signal.name(),
                sender,
                List.copyOf(receivers),
                Math.min(signal.bits(), bus.usableBits()),
                cadences.of(List.of(new Cadences.Need(signal.timing(), 1, Ecu.mayBeApart(ecus, sender, receivers)))),
                signal.faultTolerant() && !bus.singleChannel(),
                signal.variants().isEmpty() ? allVariants : signal.variants(),
                signal.coding().isBigEndianOn(bus) == bus.bigEndian()
                        ? Transmission.Alignment.ANY
                        : Transmission.Alignment.WITHIN_BYTES);
        checkLength(signal, transmission);
        return transmission;
    }

    private void checkLength(Signal signal, Transmission transmission) {
        int spare = bus.payloadBits() - bus.usableBits();
        String frame = "more than the frame's " + bus.usableBits() + (spare > 0 ? " beside the update bits" : "");
        if (signal.bits() > bus.usableBits() || transmission.paddedBits() > bus.usableBits()) {
            refuse(
                    signal,
                    signal.bits() > bus.usableBits()
                            ? "has " + signal.bits() + " bits, " + frame
                            : "is against the bus's byte order, so it takes " + transmission.paddedBits()
                                    + " bits of whole bytes, " + frame,
                    signal.bits() + spare > Limits.PAYLOAD_BITS
                            ? "Split the signal"
                            : "Split the signal, or give --payload " + (signal.bits() + spare + 15) / 16 * 2 + "B");
        }
    }

    private void checkTiming(Signal signal) {
        Timing timing = signal.timing();
        long cycle = bus.cycleMicros();

        if (cadences.copies(timing) == 0) {
            refuse(
                    signal,
                    "has a period of " + Timing.millis(timing.period()) + " ms, shorter than "
                            + (bus.profile().hasPdus() ? "a quarter of " : "") + "the cycle of " + Timing.millis(cycle)
                            + " ms",
                    "Lengthen the period, or give --cycle " + Timing.millis(timing.period()) + "ms"
                            + (!bus.profile().hasPdus() && 4 * timing.period() >= cycle
                                    ? " or --profile autosar"
                                    : ""));
        } else if (timing.hasWindow() && Windows.fit(timing, cycle).isEmpty()) {
            refuse(
                    signal,
                    "has an empty window: not every period of " + Timing.millis(timing.period())
                            + " ms has a whole cycle of " + Timing.millis(cycle) + " ms between its release at "
                            + Timing.millis(timing.release()) + " ms and its deadline at "
                            + Timing.millis(timing.windowEnd()) + " ms",
                    "Move the deadline to " + Timing.millis(Windows.earliestDeadline(timing, cycle))
                            + " ms or later, or give a shorter --cycle");
        }
    }

    private void checkVolume(Network network, String files) {
        long slots = PayloadRules.slotsFilled(PayloadRules.busiestVolume(network), bus);
        if (slots > Limits.HOPELESS_SLOTS) {
            throw errors.fatal(
                    files,
                    "the signals fill " + slots + " slots, past the limit of " + Limits.HOPELESS_SLOTS
                            + " that flexslot tries; a channel has " + Limits.SLOTS,
                    "Give a larger --payload, or lengthen the periods");
        }
    }

    private void refuse(Signal signal, String what, String remedy) {
        errors.add(signal.where(), "the signal " + Errors.quote(signal.name()) + " " + what, remedy);
    }
}
