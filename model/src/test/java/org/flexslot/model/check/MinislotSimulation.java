package org.flexslot.model.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * The dynamic segment as its controllers run it, one minislot at a time, on two channels with a gateway. It knows nothing
 * of the analysis. Times are microseconds, at 10 Mbit/s.
 */
final class MinislotSimulation {
    static final int CYCLE = 1000;
    static final int STATIC_PART = 200;
    static final int MINISLOT = 7;

    /** A transmit buffer. A newer event overwrites its data, and is then waited for since the older one. */
    static final class Buffer {
        final int channel;
        final int index;
        final int baseCycle;
        final int repetition;
        final int bytes;
        final int latestTx;

        /** When each event reaches the buffer, and when its first sender raised it. */
        final Deque<double[]> events = new ArrayDeque<>();

        Buffer image;
        double longest;

        Buffer(int channel, int index, int baseCycle, int repetition, int bytes, int latestTx) {
            this.channel = channel;
            this.index = index;
            this.baseCycle = baseCycle;
            this.repetition = repetition;
            this.bytes = bytes;
            this.latestTx = latestTx;
        }
    }

    private MinislotSimulation() {}

    /** Start sequence, frame start, 8 bytes of header and trailer, frame end and trailing bit; action point and idle phase. */
    static int minislotsOf(int bytes) {
        int bits = 9 + 1 + 10 * (8 + bytes) + 2 + 1;
        int minislots = 0;
        while (minislots * MINISLOT * 0.9985 < bits * 0.1 * 1.0015) {
            minislots++;
        }
        return minislots + 2;
    }

    /** An event that is still waiting at the end counts with its time so far. */
    static void run(List<Buffer> buffers, int minislots, int cycles, DoubleSupplier gatewayTime) {
        Buffer[][][] owners = new Buffer[2][minislots + 2][8];
        for (Buffer buffer : buffers) {
            for (int cycle = buffer.baseCycle; cycle < 8 && buffer.index <= minislots; cycle += buffer.repetition) {
                owners[buffer.channel][buffer.index][cycle] = buffer;
            }
        }
        for (int cycle = 0; cycle < cycles; cycle++) {
            int[] slotCounter = {0, 0};
            int[] busyUntil = {0, 0};
            for (int minislot = 1; minislot <= minislots; minislot++) {
                double now = (double) cycle * CYCLE + STATIC_PART + (minislot - 1) * MINISLOT;
                for (int channel = 0; channel < 2; channel++) {
                    if (minislot > busyUntil[channel]) {
                        Buffer buffer = owners[channel][++slotCounter[channel]][cycle % 8];
                        if (buffer != null && minislot <= buffer.latestTx && isWaiting(buffer, now)) {
                            busyUntil[channel] = minislot + minislotsOf(buffer.bytes) - 1;
                            send(buffer, now, now + minislotsOf(buffer.bytes) * MINISLOT, gatewayTime);
                        }
                    }
                }
            }
        }
        for (Buffer buffer : buffers) {
            buffer.events.forEach(
                    event -> buffer.longest = Math.max(buffer.longest, (double) cycles * CYCLE - event[1]));
        }
    }

    private static boolean isWaiting(Buffer buffer, double now) {
        return !buffer.events.isEmpty() && buffer.events.peek()[0] <= now;
    }

    private static void send(Buffer buffer, double start, double end, DoubleSupplier gatewayTime) {
        double raised = buffer.events.element()[1];
        while (isWaiting(buffer, start)) {
            buffer.events.remove();
        }
        buffer.longest = Math.max(buffer.longest, end - raised);
        if (buffer.image != null) {
            buffer.image.events.add(new double[] {end + gatewayTime.getAsDouble(), raised});
        }
    }
}
