package org.flexslot.model.dynamic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;

/**
 * Upper bounds on the time from an event's request to the end of its frame, in one variant.
 *
 * <p>A frame with index k starts in minislot k, later by L − 1 for each frame of length L that is sent before it. It loses
 * its cycle if that takes it past its sender's pLatestTx. Each earlier frame can be sent only as often as it is requested,
 * which limits how many cycles in a row can be lost. The first pass takes all to be sent in every cycle; each further one
 * rests on bounds that are proven already, so every pass is sound.
 */
public final class ResponseTimes {
    public static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    private static final int MOST_PASSES = 4;

    /** A frame that can lose this many of its cycles in a row counts as never sent. */
    private static final int MOST_LOST_CYCLES = 64;

    /**
     * A PDU on one channel.
     *
     * @param gap 0 if it may be requested at any rate
     * @param feeder the hop that the gateway copies it from, or -1
     */
    public record Hop(long gap, int feeder) {}

    /**
     * A frame under one id.
     *
     * @param index counted from 1 at the segment's start
     * @param hops it is sent when any of them is requested
     */
    public record Slot(Channel channel, int index, long cycles, int minislots, int latestTx, List<Integer> hops) {}

    /** The cycle counter wraps after {@code cycleCount}. */
    public record Clock(double cycle, int cycleCount, double minislot, double gatewayDelay) {}

    private final Clock clock;
    private final List<Hop> hops;
    private final Slot[] slots;
    private final Slot[] earlier;
    private final double[] own;
    private double[] responses;

    private ResponseTimes(Clock clock, List<Hop> hops, List<Slot> slots) {
        this.clock = clock;
        this.hops = hops;
        this.slots = slots.stream().sorted(Comparator.comparingInt(Slot::index)).toArray(Slot[]::new);
        earlier = new Slot[slots.size()];
        own = new double[hops.size()];
        responses = new double[hops.size()];
        Arrays.fill(responses, UNBOUNDED);
    }

    /** By hop, counted from the request at the first sender. {@link #UNBOUNDED} for one that no slot carries. */
    public static double[] of(Clock clock, List<Hop> hops, List<Slot> slots) {
        ResponseTimes times = new ResponseTimes(clock, hops, slots);
        double[] before = {};
        for (int pass = 0; pass < MOST_PASSES && !Arrays.equals(before, times.responses); pass++) {
            before = times.responses;
            times.refine();
        }
        return times.responses;
    }

    private void refine() {
        Arrays.fill(own, 0);
        for (Slot slot : slots) {
            double response = response(slot);
            slot.hops().forEach(hop -> own[hop] = Math.max(own[hop], response));
        }
        responses = new double[own.length];
        Arrays.setAll(own, hop -> own[hop] == 0 ? UNBOUNDED : own[hop]);
        Arrays.setAll(responses, hop -> {
            int feeder = hops.get(hop).feeder();
            return own[hop] + (feeder < 0 ? 0 : own[feeder] + clock.gatewayDelay());
        });
    }

    /** The request may just miss a slot that comes at its earliest, and be sent in one that comes at its latest. */
    private double response(Slot slot) {
        int spare = slot.latestTx() - slot.index();
        if (spare < 0) {
            return UNBOUNDED;
        }
        int count = 0;
        for (int j = 0; slots[j].index() < slot.index(); j++) {
            if (slots[j].channel() == slot.channel() && (slots[j].cycles() & slot.cycles()) != 0) {
                earlier[count++] = slots[j];
            }
        }
        double wait = Cycles.longestGap(slot.cycles(), clock.cycleCount()) * clock.cycle();
        long inOneCycle = delay(count, 1, wait, spare + 1);
        long added = inOneCycle;
        int turns = 1;
        // More turns never add less, so those that the delay fills already need no look.
        while (added >= (long) turns * (spare + 1)) {
            if (added / (spare + 1) >= MOST_LOST_CYCLES) {
                return UNBOUNDED;
            }
            turns = (int) (added / (spare + 1)) + 1;
            added = delay(count, turns, turns * wait, spare + 1);
        }
        return turns * wait + (Math.min(spare, inOneCycle) + slot.minislots()) * clock.minislot();
    }

    /** The most minislots that the earlier frames add over so many turns. In one turn, no frame counts above the cap. */
    private long delay(int count, int turns, double window, int cap) {
        long total = 0;
        for (int j = 0; j < count; ) {
            // Frames that share an id are never sent in the same cycle.
            long ofId = 0;
            int longest = 0;
            for (int index = earlier[j].index(); j < count && earlier[j].index() == index; j++) {
                int added = Math.min(cap, earlier[j].minislots() - 1);
                ofId += (long) added * (turns == 1 ? 1 : timesSent(earlier[j], turns, window));
                longest = Math.max(longest, added);
            }
            total += Math.min(ofId, (long) longest * turns);
        }
        return total;
    }

    /** What is sent within a window was requested in it, or at most its response time before. */
    private int timesSent(Slot slot, int turns, double window) {
        int requests = slot.hops().isEmpty() ? turns : 0;
        for (int n = 0; n < slot.hops().size(); n++) {
            int hop = slot.hops().get(n);
            double gaps = (window + responses[hop]) / hops.get(hop).gap();
            requests += gaps < turns ? (int) gaps + 1 : turns;
        }
        return Math.min(turns, requests);
    }
}
