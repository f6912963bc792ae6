package org.flexslot.model.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.dynamic.ResponseTimes;

/** Rule P9, and what the dynamic segment asks of frames and controllers. */
final class EventRules {
    private final Match match;
    private final Set<Fault> faults;

    /** By PDU, where it is latest. */
    private final Map<String, DynamicTraffic.Delivery> late = new LinkedHashMap<>();

    EventRules(Match match, Set<Fault> faults) {
        this.match = match;
        this.faults = faults;
    }

    void check() {
        for (Match.Variant variant : match.variants()) {
            checkReach(variant);
            Minislots.of(match.bus.cluster()).ifPresent(minislots -> {
                DynamicTraffic traffic = match.traffic(variant, minislots);
                checkFrames(traffic, minislots);
                traffic.deliveries().stream()
                        .filter(DynamicTraffic.Delivery::isLate)
                        .forEach(sent ->
                                late.merge(sent.pdu().name(), sent, (a, b) -> a.response() >= b.response() ? a : b));
            });
        }
        late.forEach((name, sent) -> fault(name, lateness(sent)));
    }

    private static String lateness(DynamicTraffic.Delivery sent) {
        if (sent.response() == ResponseTimes.UNBOUNDED) {
            return "may never be sent";
        }
        return "can take " + Timing.roughMillis(sent.response()) + " ms, with "
                + (sent.timing().deadline() <= sent.timing().gap() ? "a deadline" : "a least gap") + " of "
                + Timing.millis(sent.timing().limit()) + " ms";
    }

    private void checkReach(Match.Variant variant) {
        if (match.wanted.signals().stream().noneMatch(Signal::isEvent)) {
            return;
        }
        BitSet sent = new BitSet();
        BitSet[] carried = {new BitSet(), new BitSet()};
        for (Frame frame : match.framesIn(variant)) {
            frame.pdus().stream()
                    .flatMap(held -> held.pdu().signals().stream())
                    .mapToInt(at -> match.wantedSignal(at.signal()))
                    .filter(s -> s >= 0)
                    .forEach(s -> {
                        boolean isOwn = match.wanted.signal(s).sender().equals(frame.sender());
                        sent.set(s, sent.get(s) || isOwn);
                        carried[frame.channel().index()].set(s);
                    });
        }
        for (int s = 0; s < match.wanted.signals().size(); s++) {
            Signal signal = match.wanted.signal(s);
            if (signal.isEvent() && Database.includes(signal.variants(), variant.wanted())) {
                String name = match.wantedMessage(s).map(Pdu::name).orElse(signal.name());
                if (!sent.get(s)) {
                    fault(name, "has no frame from its sender " + signal.sender());
                }
                if (sent.get(s)) {
                    for (Channel channel : match.settings.channels()) {
                        boolean isNeeded = !match.settings.singleChannel()
                                && (signal.faultTolerant() || match.isNeededOn(channel, signal, variant));
                        if (isNeeded && !carried[channel.index()].get(s)) {
                            fault(name, "has no frame on channel " + channel);
                        }
                    }
                }
            }
        }
    }

    private void checkFrames(DynamicTraffic traffic, Minislots minislots) {
        Map<String, Long> taken = new HashMap<>();
        int cycleCount = traffic.cycleCount();
        for (Frame frame : traffic.frames()) {
            for (FrameTiming timing : traffic.timings(frame)) {
                String slot = frame.channel().name() + timing.slot();
                if ((taken.getOrDefault(slot, 0L) & timing.cycles(cycleCount)) != 0) {
                    faults.add(Fault.of(Rule.R7, frame.name(), "meets another frame in slot " + slot));
                } else if (timing.slot() > Limits.FRAME_IDS) {
                    fault(frame.name(), "has the id " + timing.slot() + ", but ids end at " + Limits.FRAME_IDS);
                }
                taken.merge(slot, timing.cycles(cycleCount), (a, b) -> a | b);
            }
            if (match.wiring(frame.sender())
                    .filter(wiring -> !wiring.reaches(frame.channel()))
                    .isPresent()) {
                faults.add(Fault.of(
                        Rule.R2,
                        frame.name(),
                        "is sent on channel " + frame.channel() + ", which " + frame.sender() + " is not wired to"));
            }
            if (match.parameter(frame.sender(), ProtocolParameters.LATEST_TX).orElse(0)
                    > minislots.latestStart(frame.bytes())) {
                fault(
                        frame.name(),
                        "can run past the dynamic segment, since the pLatestTx of " + frame.sender() + " is above "
                                + minislots.latestStart(frame.bytes()));
            }
            if (2
                            * match.parameter(frame.sender(), ProtocolParameters.DYNAMIC_PAYLOAD)
                                    .orElse(Limits.PAYLOAD_BITS)
                    < frame.bytes()) {
                fault(frame.name(), "is longer than the dynamic payload of " + frame.sender());
            }
        }
    }

    private void fault(String subject, String predicate) {
        faults.add(Fault.of(Rule.P9, subject, predicate));
    }
}
