package org.flexslot.model.dynamic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The frames that can come before another in some of its turns in a row, and whether they can keep it out of them all.
 * Each test here is one that they must pass to do so, so one that fails proves that the frame gets through.
 */
final class Interference {
    /** The frames of one id, of which a turn has at most one: the longest delay, how often any comes, and their sum. */
    private record Rival(int id, int delay, int times, long total) {}

    private final int turns;
    private final int needed;
    private final List<Rival> rivals = new ArrayList<>();

    /** Takes the minislots of delay that cost the frame a turn. */
    Interference(int turns, int needed) {
        this.turns = turns;
        this.needed = needed;
    }

    /** Takes frames in the order of their ids. */
    void add(int id, int minislots, int times) {
        int delay = Math.min(needed, minislots);
        boolean sharesId = !rivals.isEmpty() && rivals.get(rivals.size() - 1).id() == id;
        Rival before = sharesId ? rivals.remove(rivals.size() - 1) : new Rival(id, 0, 0, 0);
        rivals.add(new Rival(
                id,
                Math.max(delay, before.delay()),
                Math.min(turns, times + before.times()),
                before.total() + (long) delay * times));
    }

    /** How many turns all the delays would fill, if they could be shared out at will. */
    int turnsFilled() {
        long total = 0;
        for (Rival rival : rivals) {
            total += Math.min(rival.total(), (long) rival.delay() * turns);
        }
        return (int) Math.min(Integer.MAX_VALUE, total / needed);
    }

    /** Grants the most frequent rivals a place in every turn, and asks whether the others can supply what is still missing in each. */
    boolean mayFillEachTurn() {
        for (int granted = turns; granted > 1; granted--) {
            int missing = needed;
            int[] delays = new int[rivals.size()];
            int[] times = new int[rivals.size()];
            int count = 0;
            for (Rival rival : longestFirst()) {
                if (rival.times() >= granted) {
                    missing -= rival.delay();
                } else {
                    delays[count] = rival.delay();
                    times[count++] = rival.times();
                }
            }
            if (missing <= 0) {
                return true;
            } else if (!haveEnough(Arrays.copyOf(delays, count), times, missing)) {
                return false;
            }
        }
        return true;
    }

    private List<Rival> longestFirst() {
        rivals.sort(Comparator.comparingInt(rival -> -rival.delay()));
        return rivals;
    }

    /** Takes falling delays. */
    private boolean haveEnough(int[] delays, int[] times, int missing) {
        // The short ones are granted too, from none to all but the longest.
        for (int count = delays.length, left = missing; count > 0 && left > 0; left -= delays[--count]) {
            if ((count == delays.length || delays[count] < delays[count - 1]) && !suffice(delays, times, count, left)) {
                return false;
            }
        }
        return delays.length > 0 && (turns > 2 || canBeSplit(delays, missing));
    }

    /** Whether the first so many have enough minislots for all turns, and enough frames. */
    private boolean suffice(int[] delays, int[] times, int count, int missing) {
        long minislots = 0;
        long frames = 0;
        int framesPerTurn = 0;
        int reached = 0;
        for (int n = 0; n < count; n++) {
            minislots += (long) times[n] * Math.min(delays[n], missing);
            frames += times[n];
            framesPerTurn += reached < missing ? 1 : 0;
            reached += delays[n];
        }
        return reached >= missing && minislots >= (long) turns * missing && frames >= (long) turns * framesPerTurn;
    }

    /** Whether frames that come once each can be dealt to two turns, so that both get enough. */
    private static boolean canBeSplit(int[] delays, int missing) {
        int total = Arrays.stream(delays).sum();
        if (total >= 2 * missing + delays[0]) {
            return true;
        }
        BigInteger sums = BigInteger.ONE;
        for (int delay : delays) {
            sums = sums.or(sums.shiftLeft(delay));
        }
        int leastEnough = sums.shiftRight(missing).getLowestSetBit();
        return leastEnough >= 0 && total - missing - leastEnough >= missing;
    }
}
