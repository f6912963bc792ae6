package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Bus;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/**
 * What a search is to decide, and the way back to the database that it was compiled from.
 *
 * @param database as stated, with the defaults filled in
 * @param signals those that are scheduled. Without PDUs, each is the transmission of the same index.
 */
public record Compiled(
        Database database, Designs designs, List<Signal> signals, Pdus pdus, Events events, Findings findings) {
    /**
     * What the transmissions carry, with indices into the scheduled signals.
     *
     * @param byTransmission for those that are PDUs
     * @param looseSignals for those that follow, which are still to be grouped
     */
    public record Pdus(List<Pdu> byTransmission, List<Integer> looseSignals) {
        public static final Pdus NONE = new Pdus(List.of(), List.of());
    }

    /** The signals that are sent on events, and their PDUs in the order of the network's events. */
    public record Events(List<Signal> signals, List<Pdu> pdus) {
        public static final Events NONE = new Events(List.of(), List.of());
    }

    /** One transmission for each signal. */
    public Compiled(Database database, Network network, List<Signal> signals, Findings findings) {
        this(
                database,
                Designs.of(Problem.of(network), Designs.Purpose.BUILD),
                signals,
                Pdus.NONE,
                Events.NONE,
                findings);
    }

    public Problem problem() {
        return designs.problem();
    }

    public Network network() {
        return problem().network();
    }

    public Compiled withDesigns(Designs other) {
        return new Compiled(database, other, signals, pdus, events, findings);
    }

    public Compiled withProblem(Problem other) {
        return withDesigns(designs.withProblem(other));
    }

    /** The same input once its design and its PDUs are decided. */
    public Compiled decided(Design design, Grouping grouping) {
        Problem problem = grouping.applyTo(design.applyTo(problem()));
        Bus bus = problem.network().bus();
        List<Pdu> all = new ArrayList<>(pdus.byTransmission());
        for (Grouping.Group group : grouping.groups()) {
            Transmission sent = problem.network().transmission(all.size());
            List<SignalInstance> instances = new ArrayList<>();
            for (int m = 0; m < group.members().size(); m++) {
                int signal = pdus.looseSignals()
                        .get(group.members().get(m) - problem().wholeCount());
                instances.add(SignalInstance.at(
                        signal,
                        group.positions().get(m),
                        signals.get(signal).coding().isBigEndianOn(bus)));
            }
            Pdu pdu = new Pdu(
                    sent.name(),
                    group.bytes(),
                    Pdu.APPLICATION,
                    Pdu.NO_ID,
                    problem.network().senderName(sent.sender()),
                    Timing.every(sent.periodMicros(bus)),
                    instances,
                    List.of(),
                    "");
            all.addAll(Collections.nCopies(sent.copies(), pdu));
        }
        return new Compiled(
                database.withCluster(database.cluster().withPayloadBits(design.payloadBits())),
                new Designs(problem, List.of(design.payloadBits()), designs.isPayloadOpen(), designs.purpose()),
                signals,
                new Pdus(all, List.of()),
                events,
                findings);
    }

    /** By signal, the first transmission that carries it. */
    private int[] carriers() {
        int[] carriers = IntStream.range(0, signals.size()).toArray();
        for (int t = pdus.byTransmission().size() - 1; t >= 0; t--) {
            for (SignalInstance instance : pdus.byTransmission().get(t).signals()) {
                carriers[instance.signal()] = t;
            }
        }
        for (int loose = 0; loose < pdus.looseSignals().size(); loose++) {
            carriers[pdus.looseSignals().get(loose)] = pdus.byTransmission().size() + loose;
        }
        return carriers;
    }

    /** A signal that is sent more often than it asks to be. */
    public record Rounding(String signal, long statedMicros, long scheduledMicros, Cause cause) {}

    /** Why a signal is sent more often. */
    public enum Cause {
        /** The bus has no such period. */
        PERIOD,
        /** A window or a deadline, its own or another's in its PDU. */
        DEADLINE,
        /** A faster signal in its PDU. */
        COMPANY
    }

    public List<Rounding> roundings() {
        Bus bus = network().bus();
        int[] carriers = carriers();
        long[] fastest = new long[network().transmissions().size()];
        Arrays.fill(fastest, Long.MAX_VALUE);
        for (int s = 0; s < signals.size(); s++) {
            fastest[carriers[s]] = Math.min(
                    fastest[carriers[s]],
                    bus.periodWithin(signals.get(s).timing().period()));
        }
        List<Rounding> roundings = new ArrayList<>();
        for (int s = 0; s < signals.size(); s++) {
            Timing stated = signals.get(s).timing().asStated();
            long scheduled = network().transmission(carriers[s]).periodMicros(bus);
            if (stated.isCyclic() && scheduled != stated.period()) {
                Cause cause = scheduled == bus.periodWithin(stated.period())
                        ? Cause.PERIOD
                        : scheduled < fastest[carriers[s]] ? Cause.DEADLINE : Cause.COMPANY;
                roundings.add(new Rounding(signals.get(s).name(), stated.period(), scheduled, cause));
            }
        }
        return roundings;
    }

    /**
     * Whether a deadline has made something faster than it surely must be. The compiler reckons with whole cycles and
     * with any wiring, so a slower period may still do on some bus, and a bound then holds only for these periods.
     */
    public boolean hasCautiousPeriods() {
        Bus bus = network().bus();
        int[] carriers = carriers();
        // By transmission, the longest period that no signal of it rules out.
        long[] longest = new long[network().transmissions().size()];
        Arrays.fill(longest, Long.MAX_VALUE);
        BitSet withDeadline = new BitSet();
        for (int s = 0; s < signals.size(); s++) {
            Timing timing = signals.get(s).timing();
            int t = carriers[s];
            long slower = 2 * network().transmission(t).periodMicros(bus);
            int turns = t >= pdus.byTransmission().size()
                    ? 1
                    : turnsOf(s, pdus.byTransmission().get(t));
            longest[t] =
                    Math.min(longest[t], mayKeep(timing, slower, turns, bus) ? bus.periodWithin(timing.period()) : 0);
            withDeadline.set(t, withDeadline.get(t) || timing.deadline() != Timing.NO_DEADLINE);
        }
        return withDeadline.stream()
                .anyMatch(t -> longest[t] >= 2 * network().transmission(t).periodMicros(bus));
    }

    private static int turnsOf(int signal, Pdu pdu) {
        return pdu.signals().stream()
                .filter(at -> at.signal() == signal && at.selection().isPresent())
                .mapToInt(pdu::turnsOf)
                .findFirst()
                .orElse(1);
    }

    /** False only where no bus can keep the deadline at this period. A window is in whole cycles by rule R6. */
    private static boolean mayKeep(Timing timing, long period, int turns, Bus bus) {
        long leastWait = turns * period - (timing.isDueAfterEvents() ? 0 : Arithmetic.gcd(timing.period(), period));
        return !timing.hasWindow()
                && timing.allowance() > leastWait + bus.profile().ecuDelayMicros();
    }

    /** The findings' warnings, and a line for each cause of sending signals more often. */
    public List<String> warnings() {
        List<String> lines = findings.warnings();
        roundings().stream()
                .collect(Collectors.groupingBy(Rounding::cause, TreeMap::new, Collectors.toList()))
                .forEach((cause, roundings) -> lines.add(roundings.size()
                        + switch (cause) {
                            case PERIOD -> " period(s) rounded down to 1, 2, 4 ... 64 cycles: " + kinds(roundings);
                            case DEADLINE ->
                                " signal(s) are sent more often, so that windows and deadlines hold in whole cycles; the lower bound counts them so: "
                                        + names(roundings);
                            case COMPANY ->
                                " signal(s) are sent more often, since their PDU has a faster one: " + names(roundings);
                        }));
        return lines;
    }

    private static String kinds(List<Rounding> roundings) {
        return Errors.some(roundings.stream()
                .sorted(Comparator.comparingLong(Rounding::statedMicros))
                .map(each ->
                        Timing.millis(each.statedMicros()) + " to " + Timing.millis(each.scheduledMicros()) + " ms")
                .distinct()
                .toList());
    }

    private static String names(List<Rounding> roundings) {
        return Errors.some(roundings.stream()
                .map(each -> each.signal() + " (every " + Timing.millis(each.scheduledMicros()) + " ms)")
                .toList());
    }
}
