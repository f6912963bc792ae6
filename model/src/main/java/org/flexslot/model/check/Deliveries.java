package org.flexslot.model.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Profile;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** The rules that hold signal by signal: R2 to R6, P4 and P8. */
final class Deliveries {
    /** One place of a signal, and the next of the same signal. Its cycles may come from many frames. */
    private static final class Send {
        final String sender;
        final Channel channel;
        final int slot;
        final int position;
        final @Nullable Send next;
        long cycles;

        Send(String sender, Channel channel, int slot, int position, @Nullable Send next) {
            this.sender = sender;
            this.channel = channel;
            this.slot = slot;
            this.position = position;
            this.next = next;
        }

        boolean isAt(Send other) {
            return slot == other.slot && position == other.position && cycles == other.cycles;
        }

        /** Orders transmissions: by cycle, then by slot. */
        long firstFrom(long cycle, int cycleCount) {
            int inCounter = (int) (cycle % cycleCount);
            long later = cycles >>> inCounter;
            long wait = later != 0
                    ? Long.numberOfTrailingZeros(later)
                    : cycleCount - inCounter + Long.numberOfTrailingZeros(cycles);
            return (cycle + wait) << Integer.SIZE | Math.max(0, slot);
        }

        String describe() {
            return channel.name() + slot + ", cycle " + Long.numberOfTrailingZeros(cycles);
        }
    }

    private final Match match;
    private final Set<Fault> faults;
    private final double slotMicros;

    /** By signal and channel, its places in the first variant that has it there. */
    private final Map<Integer, List<Send>> inEarlierVariant = new HashMap<>();

    private final Set<String> failed = new HashSet<>();
    private boolean hasFailed;

    Deliveries(Match match, Set<Fault> faults) {
        this.match = match;
        this.faults = faults;
        slotMicros = match.bus.cluster().slotMicros();
    }

    void check(Match.Variant variant, List<Frame> frames) {
        @Nullable Send[] sends = new Send[match.wanted.signals().size()];
        for (Frame frame : frames) {
            for (FrameTiming timing : frame.timings()) {
                if (timing.slot() <= match.staticSlots) {
                    gather(frame, timing, sends);
                }
            }
        }
        for (int s = 0; s < sends.length; s++) {
            Signal signal = match.wanted.signal(s);
            if (signal.isSchedulable() && Database.includes(signal.variants(), variant.wanted())) {
                List<List<Send>> byChannel = List.of(new ArrayList<>(1), new ArrayList<>(1));
                for (Send send = sends[s]; send != null; send = send.next) {
                    byChannel.get(send.channel.index()).add(send);
                }
                hasFailed = false;
                check(s, variant, byChannel);
                if (hasFailed) {
                    failed.add(signal.name());
                }
            }
        }
    }

    /** The signals that have broken a rule so far. */
    Set<String> failed() {
        return failed;
    }

    private void gather(Frame frame, FrameTiming timing, @Nullable Send[] sends) {
        long cycles = timing.cycles(match.cycleCount);
        for (Frame.PduInstance held : frame.pdus()) {
            for (SignalInstance instance : held.pdu().signals()) {
                int s = match.wantedSignal(instance.signal());
                if (s < 0) {
                    continue;
                }
                int position = held.position() + instance.position();
                Send send = sends[s];
                while (send != null
                        && !(send.channel == frame.channel()
                                && send.slot == timing.slot()
                                && send.position == position
                                && send.sender.equals(frame.sender()))) {
                    send = send.next;
                }
                if (send == null) {
                    send = new Send(frame.sender(), frame.channel(), timing.slot(), position, sends[s]);
                    sends[s] = send;
                }
                send.cycles |= cycles;
            }
        }
    }

    private void check(int s, Match.Variant variant, List<List<Send>> byChannel) {
        Signal signal = match.wanted.signal(s);
        List<Send> onA = byChannel.get(0);
        List<Send> onB = byChannel.get(1);
        if (!isSentBy(signal.sender(), onA) && !isSentBy(signal.sender(), onB)) {
            fault(Rule.R2, signal.name(), "is never sent by its sender " + signal.sender());
            return;
        }
        for (Channel channel : Channel.BOTH) {
            List<Send> here = byChannel.get(channel.index());
            if (here.isEmpty()) {
                if (match.isNeededOn(channel, signal, variant)) {
                    fault(Rule.R3, signal.name(), "never reaches its receivers on channel " + channel);
                }
                continue;
            }
            checkSenders(signal, channel, here, byChannel.get(channel.other().index()));
            checkPeriod(signal, here);
            List<Send> earlier =
                    match.variants().size() == 1 ? null : inEarlierVariant.putIfAbsent(2 * s + channel.index(), here);
            if (earlier != null && !areAtSamePlaces(earlier, here)) {
                fault(Rule.R2, signal.name(), "is not at one position on channel " + channel + " in all its variants");
            }
        }
        if (signal.faultTolerant()
                && !match.settings.singleChannel()
                && !(isSentBy(signal.sender(), onA) && isSentBy(signal.sender(), onB) && areAtSamePlaces(onA, onB))) {
            fault(Rule.R5, signal.name(), "is fault-tolerant, but is not sent at one position on both channels");
        }
    }

    private void checkSenders(Signal signal, Channel channel, List<Send> here, List<Send> opposite) {
        Wiring wiring = match.wiring(signal.sender()).orElse(Wiring.only(channel));
        boolean isImage = false;
        for (Send send : here) {
            if (send.sender.equals(signal.sender())) {
                if (!wiring.reaches(channel)) {
                    fault(
                            Rule.R2,
                            signal.name(),
                            "is sent on channel " + channel + ", which " + send.sender + " is not wired to");
                }
            } else if (!match.isGateway(send.sender)) {
                fault(Rule.R2, signal.name(), "is sent by " + send.sender + ", not by " + signal.sender());
            } else if (wiring.reaches(channel) || opposite.isEmpty()) {
                add(new Fault(
                        Rule.R3,
                        signal.name(),
                        "the gateway forwards " + signal.name() + ", which " + signal.sender() + " must send itself"));
            } else {
                isImage = true;
            }
        }
        Profile profile = match.settings.profile();
        if (isImage && (profile.hasPdus() || profile.gatewayDelayMicros() > 0) && !isFresh(opposite, here)) {
            add(new Fault(
                    Rule.P4,
                    signal.name(),
                    "the image of " + signal.name() + " (" + here.get(0).describe() + ") is not between "
                            + profile.gatewayDelayMicros() + " us and one period after its original ("
                            + opposite.get(0).describe() + ")"));
        } else if (isImage && !profile.hasPdus() && first(here, 0) <= first(opposite, 0)) {
            add(new Fault(
                    Rule.R4,
                    signal.name(),
                    "the image of " + signal.name() + " (" + here.get(0).describe() + ") does not follow its original ("
                            + opposite.get(0).describe() + ")"));
        } else if (signal.timing().hasWindow()) {
            checkWindow(signal, here, isImage ? opposite : List.of());
        }
    }

    private boolean isFresh(List<Send> originals, List<Send> images) {
        double[] sent = starts(originals);
        double[] forwarded = starts(images);
        return ImageAge.isFresh(
                sent,
                forwarded,
                (double) match.cycleCount * match.settings.cycleMicros(),
                slotMicros,
                match.settings.profile().gatewayDelayMicros());
    }

    private double[] starts(List<Send> sends) {
        double[] starts = new double
                [sends.stream().mapToInt(send -> Long.bitCount(send.cycles)).sum()];
        int count = 0;
        for (Send send : sends) {
            for (long rest = send.cycles; rest != 0; rest &= rest - 1) {
                starts[count++] = ((double) Long.numberOfTrailingZeros(rest) * match.settings.cycleMicros()
                                + (send.slot - 1) * slotMicros)
                        % ((double) match.cycleCount * match.settings.cycleMicros());
            }
        }
        Arrays.sort(starts);
        return starts;
    }

    private void checkPeriod(Signal signal, List<Send> sends) {
        long cycles = 0;
        for (Send send : sends) {
            cycles |= send.cycles;
        }
        long cycle = match.settings.cycleMicros();
        long gap = Cycles.longestGap(cycles, match.cycleCount) * cycle;
        long period = signal.timing().period();
        // Several slots of one cycle can only be evenly spaced to within a slot.
        boolean isMetWithinCycle =
                period < cycle && gap == cycle && longestGapMicros(sends) <= period + slotMicros + 1e-6;
        if (gap > period && !isMetWithinCycle) {
            fault(
                    period < cycle ? Rule.P8 : Rule.R2,
                    signal.name(),
                    "is sent every " + Timing.millis(gap) + " ms, but its period is " + Timing.millis(period) + " ms");
        }
    }

    private double longestGapMicros(List<Send> sends) {
        Map<Integer, Long> bySlot = new HashMap<>();
        sends.forEach(send -> bySlot.merge(send.slot, send.cycles, (a, b) -> a | b));
        return match.bus.cluster().longestGapMicros(bySlot, match.cycleCount);
    }

    /**
     * Releases come round with the stated period, and so fall on many places of the bus's own round. Of those that lead
     * to the same cycle, the earliest has the least time left.
     */
    private void checkWindow(Signal signal, List<Send> sends, List<Send> originals) {
        Timing timing = signal.timing();
        long cycle = match.settings.cycleMicros();
        long round = match.cycleCount * cycle;
        long step = Arithmetic.gcd(timing.period(), round);
        for (long start = 1; start <= match.cycleCount; start++) {
            long after = (start - 1) * cycle + 1;
            long release = after + Math.floorMod(timing.release() - after, step);
            if (release > start * cycle) {
                continue;
            }
            long sent = first(sends, start);
            if (!originals.isEmpty()) {
                long original = first(originals, start);
                sent = first(sends, original >> Integer.SIZE);
                sent = sent > original ? sent : first(sends, (original >> Integer.SIZE) + 1);
            }
            if (((sent >> Integer.SIZE) + 1) * cycle - release > timing.windowEnd() - timing.release()) {
                fault(
                        Rule.R6,
                        signal.name(),
                        "(" + sends.get(0).describe() + ") misses its window of "
                                + Timing.millis(timing.release()) + " to " + Timing.millis(timing.windowEnd())
                                + " ms in some periods of " + Timing.millis(timing.period()) + " ms");
                return;
            }
        }
    }

    private long first(List<Send> sends, long fromCycle) {
        long first = Long.MAX_VALUE;
        for (Send send : sends) {
            first = Math.min(first, send.firstFrom(fromCycle, match.cycleCount));
        }
        return first;
    }

    private static boolean isSentBy(String sender, List<Send> sends) {
        for (Send send : sends) {
            if (send.sender.equals(sender)) {
                return true;
            }
        }
        return false;
    }

    private static boolean areAtSamePlaces(List<Send> these, List<Send> those) {
        if (these.size() == 1 && those.size() == 1) {
            return these.get(0).isAt(those.get(0));
        }
        return these.size() == those.size()
                && these.stream().allMatch(send -> those.stream().anyMatch(send::isAt));
    }

    private void fault(Rule rule, String subject, String predicate) {
        add(Fault.of(rule, subject, predicate));
    }

    private void add(Fault fault) {
        faults.add(fault);
        hasFailed = true;
    }
}
