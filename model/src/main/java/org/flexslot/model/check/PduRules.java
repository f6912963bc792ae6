package org.flexslot.model.check;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/** The rules of PDUs: P1 to P3. */
final class PduRules {
    private record Home(String pdu, int position) {}

    private final Match match;
    private final Set<Fault> faults;

    private final Map<Integer, Home> homes = new HashMap<>();
    private final Set<Pdu> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    PduRules(Match match, Set<Fault> faults) {
        this.match = match;
        this.faults = faults;
    }

    void check() {
        for (Frame frame : match.bus.frames()) {
            boolean isStatic = frame.timings().stream().anyMatch(timing -> timing.slot() <= match.staticSlots);
            if (isStatic) {
                checkFrame(frame);
            }
            if (isStatic || match.settings.profile().schedulesEvents()) {
                frame.pdus().stream()
                        .map(Frame.PduInstance::pdu)
                        .filter(seen::add)
                        .forEach(this::checkSignals);
            }
        }
    }

    private void checkFrame(Frame frame) {
        BitSet used = new BitSet();
        for (Frame.PduInstance held : frame.pdus()) {
            long end = held.position() + 8L * held.pdu().bytes();
            if (held.position() % 8 != 0 || held.position() < 0 || end > match.settings.payloadBits()) {
                faults.add(Fault.of(
                        Rule.P2,
                        held.pdu().name(),
                        "starts at bit " + held.position() + ", and is not on whole bytes of its frame"));
            } else if (!used.get(held.position(), (int) end).isEmpty()) {
                faults.add(Fault.of(Rule.P2, held.pdu().name(), "shares bytes with another PDU in " + frame.name()));
            } else {
                used.set(held.position(), (int) end);
            }
        }
        if (match.settings.profile().updateBits()) {
            for (Frame.PduInstance held : frame.pdus()) {
                if (held.updateBit() < 0
                        || held.updateBit() >= match.settings.payloadBits()
                        || used.get(held.updateBit())) {
                    faults.add(Fault.of(Rule.P3, held.pdu().name(), "has no update bit of its own"));
                } else {
                    used.set(held.updateBit());
                }
            }
        }
    }

    private void checkSignals(Pdu pdu) {
        for (SignalInstance instance : pdu.signals()) {
            Signal signal = match.bus.signal(instance.signal());
            Home home = new Home(pdu.name(), instance.position());
            if (!homes.computeIfAbsent(instance.signal(), key -> home).equals(home)) {
                faults.add(Fault.of(Rule.P1, signal.name(), "is in several PDUs, or at several positions"));
            } else if (instance.start() < 0 || instance.start() + signal.bits() > 8 * pdu.bytes()) {
                faults.add(Fault.of(Rule.P1, signal.name(), "leaves its PDU " + pdu.name()));
            }
            int wanted = match.wantedSignal(instance.signal());
            Pdu message = wanted < 0 ? null : match.wantedMessage(wanted).orElse(null);
            if (message != null && !isAsStated(pdu, instance, message, wanted)) {
                faults.add(Fault.of(
                        Rule.P1,
                        signal.name(),
                        "is not in its message " + message.name() + " as the input lays that out"));
            }
        }
    }

    /** A name may have gained a suffix, where messages of several files share it. */
    private static boolean isAsStated(Pdu pdu, SignalInstance instance, Pdu message, int signal) {
        return pdu.name().startsWith(message.name())
                && (message.bytes() == 0 || message.bytes() == pdu.bytes())
                && message.signals().stream()
                        .anyMatch(stated -> stated.signal() == signal
                                && codes(stated).equals(codes(instance))
                                && (stated.position() == SignalInstance.NONE
                                        || (stated.position() == instance.position()
                                                && stated.bigEndian() == instance.bigEndian())));
    }

    private static List<Long> codes(SignalInstance instance) {
        return instance.selection().map(SignalInstance.Selection::codes).orElse(List.of());
    }
}
