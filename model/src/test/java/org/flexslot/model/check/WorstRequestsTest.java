package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.dynamic.ResponseTimes;
import org.junit.jupiter.api.Test;

/** Holds the bound on an event's response against a search for the requests that delay it most. */
class WorstRequestsTest {
    private static final int CYCLE = MinislotSimulation.CYCLE;
    private static final int CYCLES = 40;
    private static final int GATEWAY_DELAY = 300;
    private static final int BUSES = Integer.getInteger("searchedBuses", 150);
    private static final int STEPS = 1500;

    /** A frame on channel A. One with a feeder is the image of a frame that has channel B to itself. */
    private record Sender(
            int index, int repetition, int baseCycle, int bytes, int latestTx, long gap, boolean hasFeeder) {}

    @Test
    void noSearchBeatsTheBoundAndMostReachItsCycle() {
        int contested = 0;
        int reached = 0;
        for (int seed = 0; contested < BUSES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int minislots = random.nextInt(30, 70);
            List<Sender> senders = senders(random, minislots);
            double bound = bound(senders);
            // Only a frame that can lose a turn has requests worth searching for.
            int turn = senders.get(senders.size() - 1).repetition() * CYCLE;
            if (bound > 2 * turn && bound < CYCLES * CYCLE / 2) {
                double found = search(senders, minislots, random);
                assertThat(found).as("seed %d", seed).isLessThanOrEqualTo(bound + 1e-6);
                contested++;
                reached += bound - found < turn ? 1 : 0;
            }
        }
        System.err.println("REACHED " + reached + " of " + contested);
        assertThat(reached).as("bounds whose number of lost turns was found").isGreaterThan(contested * 3 / 5);
    }

    private static List<Sender> senders(SplittableRandom random, int minislots) {
        List<Sender> senders = new ArrayList<>();
        for (int index = 1, count = random.nextInt(3, 9); index <= count; index++) {
            int repetition = random.nextInt(4) == 0 ? 2 : 1;
            int bytes = 2 * random.nextInt(1, 40);
            int latestTx = minislots - MinislotSimulation.minislotsOf(bytes) + 1 - random.nextInt(8);
            long gap = index == count ? 100 * CYCLE : random.nextLong(3 * CYCLE / 2, 12 * CYCLE);
            senders.add(new Sender(
                    index,
                    repetition,
                    random.nextInt(repetition),
                    bytes,
                    latestTx,
                    gap,
                    index == 1 && random.nextInt(3) == 0));
        }
        return senders;
    }

    /** That of the last. */
    private static double bound(List<Sender> senders) {
        List<ResponseTimes.Hop> hops =
                new ArrayList<>(List.of(new ResponseTimes.Hop(senders.get(0).gap(), -1)));
        List<ResponseTimes.Slot> slots = new ArrayList<>(List.of(new ResponseTimes.Slot(
                Channel.B,
                1,
                Cycles.ALL,
                MinislotSimulation.minislotsOf(senders.get(0).bytes()),
                1,
                List.of(0))));
        for (Sender each : senders) {
            slots.add(new ResponseTimes.Slot(
                    Channel.A,
                    each.index(),
                    Cycles.of(each.repetition(), each.baseCycle()),
                    MinislotSimulation.minislotsOf(each.bytes()),
                    each.latestTx(),
                    List.of(hops.size())));
            hops.add(new ResponseTimes.Hop(each.gap(), each.hasFeeder() ? 0 : -1));
        }
        return ResponseTimes.of(
                new ResponseTimes.Clock(CYCLE, 64, MinislotSimulation.MINISLOT, GATEWAY_DELAY), hops, slots)[
                senders.size()];
    }

    /** Hill climbing on how long each sender holds each request back, beyond its gap. */
    private static double search(List<Sender> senders, int minislots, SplittableRandom random) {
        double[][] pauses = new double[senders.size()][8];
        double worst = 0;
        double current = 0;
        for (int step = 0; step < STEPS; step++) {
            double[][] tried = Arrays.stream(pauses).map(double[]::clone).toArray(double[][]::new);
            boolean restarts = step % 250 == 0;
            for (int s = 0; s < tried.length; s++) {
                // Just after its slot has passed, a request is as early as can be for the next cycle.
                double missed = MinislotSimulation.STATIC_PART
                        + (senders.get(s).index() - 1) * MinislotSimulation.MINISLOT
                        + 0.01;
                int which = restarts || random.nextBoolean() || s == tried.length - 1 ? 0 : random.nextInt(1, 4);
                if (restarts) {
                    Arrays.fill(tried[s], 0);
                }
                if (restarts || random.nextInt(tried.length) == 0) {
                    tried[s][which] = which == 0
                            ? missed + CYCLE * (s == tried.length - 1 ? random.nextInt(2, 4) : random.nextInt(7))
                            : random.nextBoolean() ? 0 : random.nextDouble(3 * CYCLE);
                }
            }
            double response = respond(senders, minislots, tried);
            if (restarts || response > current - CYCLE / 2.0) {
                pauses = tried;
                current = response;
            }
            worst = Math.max(worst, response);
        }
        return worst;
    }

    private static double respond(List<Sender> senders, int minislots, double[][] pauses) {
        List<MinislotSimulation.Buffer> buffers = new ArrayList<>();
        for (int s = 0; s < senders.size(); s++) {
            Sender each = senders.get(s);
            MinislotSimulation.Buffer own = new MinislotSimulation.Buffer(
                    0, each.index(), each.baseCycle(), each.repetition(), each.bytes(), each.latestTx());
            MinislotSimulation.Buffer first =
                    each.hasFeeder() ? new MinislotSimulation.Buffer(1, 1, 0, 1, each.bytes(), 1) : own;
            if (each.hasFeeder()) {
                first.image = own;
                buffers.add(first);
            }
            buffers.add(own);
            double at = pauses[s][0];
            for (int n = 1; at < CYCLES * CYCLE; n++) {
                first.events.add(new double[] {at, at});
                at += each.gap() + (n < pauses[s].length ? pauses[s][n] : 0);
            }
        }
        MinislotSimulation.run(buffers, minislots, CYCLES, () -> GATEWAY_DELAY);
        return buffers.get(buffers.size() - 1).longest;
    }
}
