package org.flexslot.model.dynamic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;

/**
 * Upper bounds on the time from an event's request to the end of its frame, in one variant.
 *
 * <p>A frame with index k starts in minislot k, later by L − 1 for each frame of length L that is sent before it. It loses
 * its turn if that takes it past its sender's pLatestTx. Each earlier frame can be sent only as often as it is requested,
 * which limits how many turns in a row can be lost. A frame without a bound so far is taken to be sent in all its cycles.
 * Each bound rests on those that are proven already, so every pass is sound.
 */
public final class ResponseTimes {
    public static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    private static final int MOST_PASSES = 4;

    /** A frame that can lose this many of its turns in a row counts as never sent. */
    private static final int MOST_LOST_TURNS = 64;

    /** Up to here each number of turns is examined closely. Beyond, only the sum of the delays counts. */
    private static final int CLOSELY_EXAMINED = 8;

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
    public record Slot(Channel channel, int index, long cycles, int minislots, int latestTx, List<Integer> hops) {
        /** The minislots by which it can be delayed and still be sent. */
        int spare() {
            return latestTx - index;
        }
    }

    /** The cycle counter wraps after {@code cycleCount}. */
    public record Clock(double cycle, int cycleCount, double minislot, double gatewayDelay) {}

    private final Clock clock;
    private final List<Hop> hops;
    private final Slot[] slots;

    /** By slot, the most minislots by which it starts late. */
    private final int[] shifts;

    /** By slot, the cycles in which the earlier frames together can keep it out. */
    private final long[] contested;

    /** By slot, the longest time from a request to the start of its frame. */
    private final double[] waits;

    /** By hop, the longest time from reaching its buffer to the end of its frame. */
    private final double[] own;

    private ResponseTimes(Clock clock, List<Hop> hops, List<Slot> slots) {
        this.clock = clock;
        this.hops = hops;
        this.slots = slots.stream()
                .filter(slot -> slot.cycles() != 0)
                .sorted(Comparator.comparingInt(Slot::index))
                .toArray(Slot[]::new);
        shifts = new int[this.slots.length];
        contested = new long[this.slots.length];
        waits = new double[this.slots.length];
        own = new double[hops.size()];
        Arrays.fill(waits, UNBOUNDED);
        Arrays.fill(own, UNBOUNDED);
        surveyCycles();
    }

    /** By hop, counted from the request at the first sender. {@link #UNBOUNDED} for one that no slot carries. */
    public static double[] of(Clock clock, List<Hop> hops, List<Slot> slots) {
        ResponseTimes times = new ResponseTimes(clock, hops, slots);
        double[] before = {};
        for (int pass = 0; pass < MOST_PASSES && !Arrays.equals(before, times.own); pass++) {
            before = times.own.clone();
            times.refine();
        }
        double[] responses = new double[hops.size()];
        Arrays.setAll(responses, hop -> times.lead(hop) + times.own[hop]);
        return responses;
    }

    /** Goes through the ids with the most that the frames so far can add in each cycle. A frame that starts too late adds nothing. */
    private void surveyCycles() {
        int[][] delays = new int[2][Limits.CYCLES];
        for (int s = 0; s < slots.length; s++) {
            Slot slot = slots[s];
            int[] delay = delays[slot.channel().index()];
            for (long rest = slot.spare() < 0 ? 0 : slot.cycles(); rest != 0; rest &= rest - 1) {
                int cycle = Long.numberOfTrailingZeros(rest);
                int shift = Math.min(delay[cycle], slot.spare());
                shifts[s] = Math.max(shifts[s], shift);
                contested[s] |= delay[cycle] > shift ? 1L << cycle : 0;
                delay[cycle] = Math.max(delay[cycle], shift + slot.minislots() - 1);
            }
        }
    }

    private void refine() {
        double[] longest = new double[own.length];
        for (int s = 0; s < slots.length; s++) {
            waits[s] = Math.min(waits[s], longestWait(s));
            for (int hop : slots[s].hops()) {
                longest[hop] = Math.max(longest[hop], waits[s] + slots[s].minislots() * clock.minislot());
            }
        }
        Arrays.setAll(own, hop -> longest[hop] == 0 ? UNBOUNDED : longest[hop]);
    }

    /** From the request at the first sender until the gateway has the PDU in this hop's buffer. */
    private double lead(int hop) {
        int feeder = hops.get(hop).feeder();
        return feeder < 0 ? 0 : own[feeder] + clock.gatewayDelay();
    }

    /** The request may just miss a turn that comes at its earliest, and be sent in one that comes at its latest. */
    private double longestWait(int s) {
        Slot slot = slots[s];
        if (slot.spare() < 0) {
            return UNBOUNDED;
        }
        int turnCycles = Cycles.longestGap(slot.cycles(), clock.cycleCount());
        int lost = contested[s] == 0 ? 0 : mostLostInARow(s, turnCycles);
        return lost >= MOST_LOST_TURNS
                ? UNBOUNDED
                : (lost + 1) * turnCycles * clock.cycle() + shifts[s] * clock.minislot();
    }

    private int mostLostInARow(int s, int turnCycles) {
        int most = longestContestedRun(s);
        int lost = 1;
        while (lost < most) {
            Interference earlier = interference(s, lost + 1, turnCycles);
            if (earlier.turnsFilled() <= lost || (lost < CLOSELY_EXAMINED && !earlier.mayFillEachTurn())) {
                break;
            }
            // More turns never hold less, so those that the sum fills already need no look.
            lost = lost < CLOSELY_EXAMINED ? lost + 1 : earlier.turnsFilled();
        }
        return Math.min(lost, most);
    }

    private int longestContestedRun(int s) {
        if (contested[s] == slots[s].cycles()) {
            return MOST_LOST_TURNS;
        }
        int longest = 0;
        int run = 0;
        for (int step = 0; step < 2 * clock.cycleCount(); step++) {
            long cycle = 1L << (step % clock.cycleCount());
            run = (contested[s] & cycle) != 0 ? run + 1 : (slots[s].cycles() & cycle) != 0 ? 0 : run;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    /** What the earlier frames can send in so many of this one's turns. */
    private Interference interference(int s, int turns, int turnCycles) {
        Slot slot = slots[s];
        Interference earlier = new Interference(turns, slot.spare() + 1);
        for (int j = 0; slots[j].index() < slot.index(); j++) {
            long shared = slots[j].cycles() & slot.cycles();
            if (slots[j].channel() == slot.channel() && shared != 0 && slots[j].spare() >= 0) {
                int span = (turns - 1) * turnCycles;
                int chances =
                        shared == slot.cycles() ? turns : span / Cycles.shortestGap(shared, clock.cycleCount()) + 1;
                earlier.add(
                        slots[j].index(),
                        slots[j].minislots() - 1,
                        timesSent(j, Math.min(turns, chances), span * clock.cycle()));
            }
        }
        return earlier;
    }

    /**
     * What is sent in turns that lie this far apart was requested between them, or less than its wait before the first:
     * a request at the very start of that time would have caught an earlier turn.
     */
    private int timesSent(int j, int chances, double span) {
        List<Integer> carried = slots[j].hops();
        int requests = carried.isEmpty() ? chances : 0;
        for (int n = 0; n < carried.size(); n++) {
            int hop = carried.get(n);
            double gaps = (span + lead(hop) + waits[j]) / hops.get(hop).gap();
            requests += gaps < chances ? (int) Math.ceil(gaps) : chances;
        }
        return Math.min(chances, requests);
    }
}
