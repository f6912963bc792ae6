package org.flexslot.formats.source;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.flexslot.model.Channel;
import org.flexslot.model.database.FrameTiming;

/** Who sends one signal or PDU, in which frames, and who has an input port for it. A reader fills it for {@link BusTraffic}. */
public final class Sends {
    /**
     * One timing of one frame.
     *
     * @param sender empty if the frame names none
     * @param position the first bit of the signal or PDU in the frame
     */
    record Send(String sender, Channel channel, FrameTiming timing, int position) {}

    private final List<Send> all = new ArrayList<>(2);
    private final Set<String> senders = new LinkedHashSet<>(2);
    private final Set<String> receivers = new HashSet<>(4);

    /** Takes an empty sender if the frame names none. */
    public void addFrame(String sender, Channel channel, List<FrameTiming> timings, int position) {
        for (FrameTiming timing : timings) {
            all.add(new Send(sender, channel, timing, position));
            addSender(sender);
        }
    }

    /** For a sender that is known from elsewhere than a frame. */
    public void addSender(String ecu) {
        if (!ecu.isEmpty()) {
            senders.add(ecu);
        }
    }

    public void addReceiver(String ecu) {
        receivers.add(ecu);
    }

    public Set<String> receivers() {
        return receivers;
    }

    /** Whether this ECU is one of several senders. */
    public boolean isAlsoSentBy(String ecu) {
        return senders.contains(ecu) && hasSeveralSenders();
    }

    /** The same without these senders and their frames. */
    public Sends without(Collection<String> ecus) {
        Sends rest = new Sends();
        all.stream().filter(send -> !ecus.contains(send.sender())).forEach(rest.all::add);
        senders.stream().filter(ecu -> !ecus.contains(ecu)).forEach(rest.senders::add);
        rest.receivers.addAll(receivers);
        return rest;
    }

    List<Send> all() {
        return all;
    }

    Set<String> senders() {
        return senders;
    }

    /** An extract for one ECU names no sender of the frames that this ECU receives, and yet there is one. */
    boolean hasSeveralSenders() {
        return senders.size() > 1
                || (receivers.containsAll(senders)
                        && all.stream().anyMatch(send -> send.sender().isEmpty())
                        && all.stream().anyMatch(send -> !send.sender().isEmpty()));
    }

    /** Whether the ECU receives it, and sends it on a channel on which no other sender does. */
    boolean isRelayedBy(String ecu) {
        if (!isAlsoSentBy(ecu) || !receivers.contains(ecu) || receivers.containsAll(senders)) {
            return false;
        }
        Set<Channel> own = new HashSet<>();
        Set<Channel> others = new HashSet<>();
        all.forEach(send -> (send.sender().equals(ecu) ? own : others).add(send.channel()));
        return own.size() == 1 && others.size() == 1 && !own.equals(others);
    }
}
