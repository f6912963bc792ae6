package org.flexslot.formats.extend;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** Which PDUs of the touched frames go on from an old one. Those keep their element, with all that flexslot does not read. */
final class Successors {
    private final Map<Pdu, Pdu> predecessors = new LinkedHashMap<>();
    private final Set<Pdu> continued = new HashSet<>();

    /** Takes the old PDUs of those frames that can go into another frame. */
    Successors(Edits edits, Set<Pdu> movable) {
        List<Integer> touched = edits.touchedFrames();
        for (int frame : touched.stream()
                .filter(index -> index < edits.before().frames().size())
                .toList()) {
            for (Frame.PduInstance is : edits.after().frames().get(frame).pdus()) {
                edits.before().frames().get(frame).pdus().stream()
                        .filter(was -> isAtOnePlace(was, is))
                        .forEach(was -> claim(was.pdu(), is.pdu()));
            }
        }
        Map<String, List<Pdu>> byName = movable.stream().collect(Collectors.groupingBy(Pdu::name));
        touched.stream()
                .flatMap(frame -> edits.after().frames().get(frame).pdus().stream())
                .map(Frame.PduInstance::pdu)
                .forEach(is -> byName.getOrDefault(is.name(), List.of()).forEach(was -> claim(was, is)));
    }

    private static boolean isAtOnePlace(Frame.PduInstance was, Frame.PduInstance is) {
        return was.position() == is.position() && was.updateBit() == is.updateBit();
    }

    /** Only a plain PDU can take a signal. Any other is defined anew for that. */
    private void claim(Pdu was, Pdu is) {
        Set<Integer> signals =
                was.signals().stream().map(SignalInstance::signal).collect(Collectors.toSet());
        boolean isSame = was.equals(is)
                || (was.name().equals(is.name())
                        && is.signals().stream().anyMatch(at -> signals.contains(at.signal())));
        boolean isPlain = was.kind().equals(Pdu.APPLICATION) && !was.isMultiplexed() && !is.isMultiplexed();
        if (isSame
                && (isPlain || was.signals().containsAll(is.signals()))
                && !predecessors.containsKey(is)
                && continued.add(was)) {
            predecessors.put(is, was);
        }
    }

    /** By the PDU as it is, the PDU as it was. */
    Map<Pdu, Pdu> predecessors() {
        return predecessors;
    }

    boolean goesOn(Pdu was) {
        return continued.contains(was);
    }

    /** Whether the two are one PDU at one place. */
    boolean stays(Frame.PduInstance was, Frame.PduInstance is) {
        return isAtOnePlace(was, is) && was.pdu().equals(predecessors.get(is.pdu()));
    }
}
