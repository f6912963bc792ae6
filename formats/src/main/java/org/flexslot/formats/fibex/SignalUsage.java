package org.flexslot.formats.fibex;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexslot.formats.source.Sends;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** Where each signal of a cluster is sent, by whom and to whom, gathered from its frame triggerings. */
final class SignalUsage {
    /** Everything known of one signal. ECUs are given by id. */
    static final class Usage {
        final Sends sends = new Sends();
        boolean bigEndian;
        Timing asked = Timing.NONE;
    }

    private final FibexFile fibex;
    private final PduLayouts layouts;
    private final Map<String, Usage> bySignal = new HashMap<>();
    private final Map<String, Sends> byEmptyPdu = new HashMap<>();

    SignalUsage(FibexFile fibex, PduLayouts layouts, Map<FibexFile.Triggering, Channel> triggerings) {
        this.fibex = fibex;
        this.layouts = layouts;
        triggerings.forEach(this::add);
    }

    @Nullable
    Usage of(String signal) {
        return bySignal.get(signal);
    }

    Collection<Usage> all() {
        return bySignal.values();
    }

    /** For a PDU without signals, which has none to take its sender from. */
    Sends ofEmptyPdu(String pdu) {
        return byEmptyPdu.getOrDefault(pdu, new Sends());
    }

    List<Sends> allSends() {
        return Stream.concat(bySignal.values().stream().map(usage -> usage.sends), byEmptyPdu.values().stream())
                .toList();
    }

    private void add(FibexFile.Triggering triggering, Channel channel) {
        List<FibexFile.Port> ports = fibex.inputsByTriggering.getOrDefault(triggering.id(), List.of());
        String sender = fibex.sendersByTriggering
                .getOrDefault(triggering.id(), List.of(""))
                .get(0);
        for (FibexFile.Nested held : layouts.pdusOf(triggering.frame())) {
            if (layouts.of(held.pdu()).isEmpty()) {
                Sends sends = byEmptyPdu.computeIfAbsent(held.pdu(), pdu -> new Sends());
                sends.addFrame(sender, channel, triggering.timings(), held.position());
                ports.forEach(port -> sends.addReceiver(port.ecu()));
            }
            for (PduLayouts.Placed placed : layouts.of(held.pdu())) {
                Usage usage = bySignal.get(placed.instance().signal());
                if (usage == null) {
                    usage = new Usage();
                    usage.bigEndian = placed.instance().bigEndian();
                    usage.asked = fibex.timingByPdu.getOrDefault(held.pdu(), Timing.NONE);
                    bySignal.put(placed.instance().signal(), usage);
                }
                usage.sends.addFrame(
                        sender,
                        channel,
                        triggering.timings(),
                        held.position() + placed.instance().position());
                for (FibexFile.Port port : ports) {
                    if (takes(port, placed)) {
                        usage.sends.addReceiver(port.ecu());
                    }
                }
            }
        }
    }

    private boolean takes(FibexFile.Port port, PduLayouts.Placed placed) {
        if (port.pduTriggerings().isEmpty() && port.signalInstances().isEmpty()) {
            return true;
        }
        for (String triggering : port.pduTriggerings()) {
            String pdu = fibex.pduByTriggering.get(triggering);
            if (pdu == null || placed.pdus().contains(pdu)) {
                return true;
            }
        }
        return !Collections.disjoint(port.signalInstances(), placed.instances());
    }
}
