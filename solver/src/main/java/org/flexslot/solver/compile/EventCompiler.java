package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduBits;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.EventTiming;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Event;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** Makes PDUs of the signals that are sent on events (rule P9). A loose one gets a PDU of its own, so that no other can delay it. */
final class EventCompiler {
    private final Compiled cyclic;
    private final Network network;
    private final List<Signal> signals;
    private final Errors errors = new Errors();
    private final Set<String> names = new HashSet<>();
    private final Map<String, Integer> ecus = new HashMap<>();

    private EventCompiler(Compiled cyclic) {
        this.cyclic = cyclic;
        network = cyclic.network();
        signals = cyclic.database().signals().stream().filter(Signal::isEvent).toList();
        cyclic.pdus().byTransmission().forEach(pdu -> names.add(pdu.name()));
        network.ecus().forEach(ecu -> ecus.put(ecu.name(), ecus.size()));
    }

    static Compiled compile(Compiled cyclic, String files, List<PduLayout> earlier) {
        return cyclic.network().bus().profile().schedulesEvents()
                ? new EventCompiler(cyclic).compile(files, earlier)
                : cyclic;
    }

    private Compiled compile(String files, List<PduLayout> earlier) {
        Messages messages = new Messages(network.bus(), signals, errors);
        messages.addStated(cyclic.database(), earlier, cyclic.findings(), files);
        List<Pdu> drafts = new ArrayList<>(messages.pdus());
        Arrays.stream(messages.loose()).mapToObj(this::alone).forEach(drafts::add);
        errors.throwIfAny();
        if (drafts.size() > Limits.EVENT_PDUS) {
            throw errors.fatal(
                    files,
                    "there are " + drafts.size() + " event PDUs, more than the limit of " + Limits.EVENT_PDUS,
                    "Put their signals into fewer messages, or leave them out with --event-gap off");
        }
        tell(files, drafts);
        List<Pdu> pdus = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        for (Pdu draft : drafts) {
            EventTiming timing = EventTiming.of(
                    draft.timing(),
                    members(draft).map(Signal::timing).toList(),
                    network.bus().profile());
            Pdu pdu = named(draft, timing);
            pdus.add(pdu);
            events.add(new Event(transmission(pdu, timing), timing));
        }
        errors.throwIfAny();
        return new Compiled(
                cyclic.database(),
                cyclic.designs().withProblem(cyclic.problem().withNetwork(network.withEvents(events))),
                cyclic.signals(),
                cyclic.pdus(),
                new Compiled.Events(signals, pdus),
                cyclic.findings());
    }

    private Pdu alone(int signal) {
        PduBits bits = new PduBits(network.bus(), signals);
        if (!bits.tryAdd(SignalInstance.at(signal, SignalInstance.NONE, false), Limits.PAYLOAD_BITS / 8)) {
            refuse(signals.get(signal), "is longer than any frame", "Split the signal");
        }
        return Pdu.of(signals.get(signal).name() + "_Event", bits.bytes(), bits.instances());
    }

    private void tell(String files, List<Pdu> drafts) {
        cyclic.findings()
                .notice(
                        files,
                        namesOf(drafts, timing -> timing.sendType() != Timing.SendType.EVENT),
                        "PDU(s) have no cycle time, and are taken to be sent on events (--event-gap off leaves all events out)");
        if (network.bus().profile().eventGapMicros() == 0) {
            cyclic.findings()
                    .notice(
                            files,
                            namesOf(drafts, timing -> timing.leastGap() == 0 && !timing.isCyclic()),
                            "event PDU(s) state no least gap, and are taken to come at most every "
                                    + Timing.millis(EventTiming.USUAL_GAP) + " ms (--event-gap)");
        }
    }

    /** Those of which it holds for the PDU and all its signals. */
    private List<String> namesOf(List<Pdu> drafts, Predicate<Timing> holds) {
        return drafts.stream()
                .filter(pdu -> holds.test(pdu.timing())
                        && members(pdu).map(Signal::timing).allMatch(holds))
                .map(Pdu::name)
                .toList();
    }

    private Stream<Signal> members(Pdu pdu) {
        return pdu.signals().stream().map(at -> signals.get(at.signal()));
    }

    /** The PDU states the gap that its bound rests on, since its sender must keep that. */
    private Pdu named(Pdu draft, EventTiming timing) {
        String name = Stream.iterate(1, n -> n + 1)
                .map(n -> n == 1 ? draft.name() : draft.name() + "_" + n)
                .filter(names::add)
                .findFirst()
                .orElseThrow();
        Timing stated = draft.timing();
        return new Pdu(
                name,
                draft.bytes(),
                draft.kind(),
                draft.id(),
                members(draft).findFirst().orElseThrow().sender(),
                stated.isCyclic()
                        ? stated
                        : new Timing(0, stated.release(), stated.deadline(), timing.gap(), Timing.SendType.EVENT),
                draft.signals(),
                draft.groups(),
                draft.comment());
    }

    private Transmission transmission(Pdu pdu, EventTiming timing) {
        Signal first = members(pdu).findFirst().orElseThrow();
        int sender = ecus.getOrDefault(pdu.sender(), -1);
        boolean faultTolerant = !network.bus().singleChannel() && members(pdu).anyMatch(Signal::faultTolerant);
        if (sender < 0) {
            refuse(first, "is sent by the gateway " + pdu.sender() + ", which only forwards", "Give it another sender");
        } else if (8 * pdu.bytes() > Limits.PAYLOAD_BITS) {
            refuse(first, "is in a message of " + pdu.bytes() + " bytes, longer than any frame", "Split the message");
        } else if (faultTolerant && !network.ecu(sender).isCommon()) {
            refuse(
                    first,
                    "is in a fault-tolerant PDU, but its sender " + pdu.sender() + " has one port",
                    "List " + pdu.sender() + " in --common, or clear the flag");
        }
        int period =
                Windows.longestPeriod(Timing.every(timing.gap()), network.bus().cycleMicros());
        return new Transmission(
                pdu.name(),
                sender,
                members(pdu)
                        .flatMap(signal -> signal.receivers().stream())
                        .map(name -> ecus.getOrDefault(name, sender))
                        .filter(ecu -> ecu != sender)
                        .distinct()
                        .sorted()
                        .toList(),
                8 * pdu.bytes(),
                Cadence.of(period, 0, period),
                faultTolerant,
                members(pdu)
                        .map(signal -> cyclic.database().variantsOf(signal.variants()))
                        .reduce(VariantSet.NONE, VariantSet::union),
                Transmission.Alignment.WITHIN_BYTES);
    }

    private void refuse(Signal signal, String what, String remedy) {
        errors.add(signal.where(), "the signal " + Errors.quote(signal.name()) + " " + what, remedy);
    }
}
