package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;

/**
 * Makes transmissions of the input's messages and of a baseline's PDUs. To the search, a PDU is a long signal on whole bytes.
 * The signals that are in none follow them as they are, for the search to group.
 */
final class PduCompiler {
    private final Compiled bySignal;
    private final Network network;
    private final Bus bus;
    private final List<Signal> signals;
    private final Cadences cadences;
    private final Errors errors = new Errors();
    private final Set<String> names = new HashSet<>();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<Pdu> pdus = new ArrayList<>();
    private final List<Transmission> transmissions = new ArrayList<>();

    private PduCompiler(Compiled bySignal) {
        this.bySignal = bySignal;
        network = bySignal.network();
        bus = network.bus();
        signals = bySignal.signals();
        cadences = new Cadences(bus);
    }

    /** Takes what was compiled with one transmission for each signal. */
    static Compiled compile(Compiled bySignal, String files, List<PduLayout> earlier) {
        return new PduCompiler(bySignal).compile(files, earlier);
    }

    private Compiled compile(String files, List<PduLayout> earlier) {
        Messages messages = new Messages(bus, signals, errors);
        messages.addStated(bySignal.database(), earlier, bySignal.findings(), files);
        messages.addKept(earlier, network.transmissions(), bySignal.findings());
        errors.throwIfAny();
        messages.pdus().forEach(this::add);
        errors.throwIfAny();
        List<Integer> loose = Arrays.stream(messages.loose()).boxed().toList();
        loose.forEach(signal -> transmissions.add(network.transmission(signal)));
        Problem problem = Problem.of(network.withTransmissions(transmissions))
                .withLoose(
                        loose.isEmpty()
                                ? Loose.NONE
                                : new Loose(
                                        loose.size(),
                                        earlier.stream().map(PduLayout::name).toList()));
        return new Compiled(
                bySignal.database(),
                bySignal.designs().withProblem(problem),
                signals,
                new Compiled.Pdus(pdus, loose),
                Compiled.Events.NONE,
                bySignal.findings());
    }

    private String unique(String wanted) {
        String name = wanted;
        while (!names.add(name)) {
            name = wanted + "_" + (numbers.merge(wanted, 1, Integer::sum) + 1);
        }
        return name;
    }

    private void add(Pdu draft) {
        List<Transmission> members = draft.signals().stream()
                .map(at -> network.transmission(at.signal()))
                .toList();
        Cadence cadence = cadences.of(draft.signals().stream()
                .map(at -> new Cadences.Need(
                        signals.get(at.signal()).timing(),
                        draft.turnsOf(at),
                        network.mayCross(network.transmission(at.signal()))))
                .toList());
        Transmission whole = Transmission.carrying(unique(draft.name()), draft.bytes(), members, cadence)
                .withCadence(cadence);
        checkLength(whole, signals.get(draft.signals().get(0).signal()).where());
        Pdu pdu = new Pdu(
                whole.name(),
                draft.bytes(),
                draft.kind(),
                draft.id(),
                network.senderName(whole.sender()),
                timing(draft, whole.periodMicros(bus)),
                draft.signals(),
                draft.groups(),
                draft.comment(),
                draft.isProtected());
        for (int copy = 0; copy < whole.copies(); copy++) {
            pdus.add(pdu);
            transmissions.add(whole.asCopy(copy));
        }
    }

    /**
     * How often its sender is to fill it. That is the stated period, unless a latency rests on each of its slots having
     * the newest values, or the next page.
     */
    private Timing timing(Pdu draft, long slotPeriod) {
        Timing stated = draft.timing();
        if (!stated.isCyclic()) {
            return Timing.every(slotPeriod);
        }
        boolean needsEachSlot = draft.isMultiplexed()
                || draft.signals().stream()
                        .map(at -> signals.get(at.signal()).timing())
                        .anyMatch(own -> own.isDueAfterEvents() || own.period() < stated.period());
        return needsEachSlot && slotPeriod < stated.period()
                ? new Timing(
                        slotPeriod, 0, Timing.NO_DEADLINE, Math.min(stated.leastGap(), slotPeriod), stated.sendType())
                : stated;
    }

    private void checkLength(Transmission pdu, Location where) {
        int neededBits = pdu.bits() + bus.payloadBits() - bus.usableBits();
        if (pdu.bits() > bus.usableBits()) {
            errors.add(
                    where,
                    "the PDU " + Errors.quote(pdu.name()) + " takes " + neededBits / 8 + " bytes"
                            + (bus.profile().updateBits() ? " with its update bit" : "") + ", more than the frame's "
                            + bus.payloadBits() / 8,
                    neededBits > Limits.PAYLOAD_BITS
                            ? "Split the message"
                            : "Give --payload " + (neededBits + 15) / 16 * 2 + "B or --payload auto");
        }
    }

    /** Refuses what some wiring would send through a gateway that has no time for it. */
    static void checkGatewayTime(Compiled compiled) {
        Network network = compiled.network();
        Errors errors = new Errors();
        int whole = compiled.problem().wholeCount();
        Map<Cadence, Boolean> hasTime = new HashMap<>();
        for (int t = 0; t < network.transmissions().size(); t++) {
            Transmission sent = network.transmission(t);
            if (sent.copy() == 0
                    && !hasTime.computeIfAbsent(
                            sent.cadence(), cadence -> PayloadRules.leavesGatewayTime(network.bus(), sent))
                    && network.mayCross(sent)) {
                int signal = t < whole
                        ? compiled.pdus()
                                .byTransmission()
                                .get(t)
                                .signals()
                                .get(0)
                                .signal()
                        : compiled.pdus().looseSignals().get(t - whole);
                errors.add(
                        compiled.signals().get(signal).where(),
                        (t < whole ? "the PDU " : "the signal ") + Errors.quote(sent.name()) + " is sent every "
                                + Timing.millis(sent.periodMicros(network.bus()))
                                + " ms, too often for the gateway to forward it in time",
                        "Give a shorter --gateway-delay or --payload, list " + network.senderName(sent.sender())
                                + " in --common, or --pin it and its receivers to one channel");
            }
        }
        errors.throwIfAny();
    }
}
