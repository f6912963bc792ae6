package org.flexslot.model.check;

import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;

/** The worst time from a new value to the end of its static slot, directly or through the gateway. */
final class StaticLatency {
    private static final double TOLERANCE = 1e-6;

    private final long round;
    private final double slot;

    /** Rising, within one round. */
    private final double[] starts;

    /** For each of those, when the value that is sent then has arrived. */
    private final double[] arrivals;

    /** The longest time between two transmissions, on the slower channel. */
    private final double longestGap;

    /** Takes no images for a receiver that has the original. */
    StaticLatency(List<SignalPlace> originals, List<SignalPlace> images, long cycle, double slot, double gatewayDelay) {
        this.slot = slot;
        long cycles = 1;
        for (List<SignalPlace> places : List.of(originals, images)) {
            for (SignalPlace place : places) {
                cycles = cycles / Arithmetic.gcd(cycles, place.repetition()) * place.repetition();
            }
        }
        round = cycles * cycle;
        starts = starts(originals, cycle);
        double[] forwarded = starts(images, cycle);
        longestGap = Math.max(
                ImageAge.longestGap(starts, (double) round),
                images.isEmpty() ? 0 : ImageAge.longestGap(forwarded, (double) round));
        arrivals = new double[starts.length];
        for (int i = 0; i < starts.length; i++) {
            arrivals[i] = (images.isEmpty() ? starts[i] : next(forwarded, starts[i] + slot + gatewayDelay)) + slot;
        }
    }

    private double[] starts(List<SignalPlace> places, long cycle) {
        int count = 0;
        for (SignalPlace place : places) {
            count += (int) (round / cycle / place.repetition());
        }
        double[] times = new double[count];
        for (SignalPlace place : places) {
            for (long start = place.baseCycle() % place.repetition() * cycle;
                    start < round;
                    start += place.repetition() * cycle) {
                times[--count] = (start + (place.slot() - 1) * slot) % round;
            }
        }
        Arrays.sort(times);
        return times;
    }

    /** The first of these recurring times that is not before the given one. */
    private double next(double[] times, double from) {
        double first = Double.POSITIVE_INFINITY;
        for (double time : times) {
            first = Math.min(first, time + round * Math.ceil((from - time - TOLERANCE) / round));
        }
        return first;
    }

    /** At worst, the value comes just as a slot has begun. */
    long fromAnyMoment() {
        double worst = 0;
        for (int i = 0; i < starts.length; i++) {
            worst = Math.max(worst, arrivals[i] - before(i));
        }
        return up(worst);
    }

    /** What it adds that so many transmissions may pass with other pages of a multiplexer. */
    long ofFurtherTurns(int turns) {
        return up(turns * longestGap);
    }

    /** Releases come round with the stated period, and so fall on all multiples of its divisor with the round. */
    long fromRelease(Timing timing) {
        long step = Arithmetic.gcd(timing.period(), round);
        double worst = 0;
        for (int i = 0; i < starts.length; i++) {
            double release =
                    timing.release() + step * (Math.floor((before(i) - timing.release() + TOLERANCE) / step) + 1);
            worst = release <= starts[i] + TOLERANCE ? Math.max(worst, arrivals[i] - release) : worst;
        }
        return up(worst);
    }

    private double before(int i) {
        return i == 0 ? starts[starts.length - 1] - round : starts[i - 1];
    }

    private static long up(double micros) {
        return (long) Math.ceil(micros - TOLERANCE);
    }
}
