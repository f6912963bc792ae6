package org.flexslot.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.flexslot.protocol.OutOfMemory;

/**
 * Ends the process with advice when the heap is too small. Left alone, Java collects garbage for half a minute first, and
 * then fails on whichever thread happens to allocate.
 */
final class HeapWatch {
    static final String ADVICE = "error: " + OutOfMemory.ADVICE + ".";

    private static final long INTERVAL_NANOS = 200_000_000;

    /** Below this share of the heap nothing is measured, since loading the means for it would slow every start. */
    private static final double FULL = 0.7;

    /** The verdict needs so many collections, and this long, with the heap full throughout. */
    private static final int COLLECTIONS = 8;

    private static final long LEAST_MILLIS = 1000;

    /** A process that spends more of its time collecting gets nowhere. */
    private static final double MOST_TIME = 0.75;

    /** Made in advance, since there may be no memory for it later. */
    private final byte[] advice = (ADVICE + System.lineSeparator()).getBytes(StandardCharsets.UTF_8);

    private final FileOutputStream err = new FileOutputStream(FileDescriptor.err);
    private List<GarbageCollectorMXBean> collectors = List.of();
    private long sinceNanos;
    private long collectionsThen = -1;
    private long collectingMillisThen;

    private HeapWatch() {}

    static void start() {
        Thread thread = new Thread(new HeapWatch()::watch, "flexslot-heap");
        thread.setDaemon(true);
        thread.start();
    }

    private void watch() {
        try {
            while (!isExhausted()) {
                LockSupport.parkNanos(INTERVAL_NANOS);
            }
        } catch (OutOfMemoryError e) {
            // That settles it.
        }
        try {
            err.write(advice);
        } catch (IOException e) {
            // The exit code still tells.
        }
        // Results and checkpoints are replaced in one step, so none is left half written.
        Runtime.getRuntime().halt(ExitCode.FAILURE);
    }

    private boolean isExhausted() {
        Runtime runtime = Runtime.getRuntime();
        if (runtime.totalMemory() - runtime.freeMemory() < FULL * runtime.maxMemory()) {
            collectionsThen = -1;
            return false;
        }
        collectors = collectors.isEmpty() ? ManagementFactory.getGarbageCollectorMXBeans() : collectors;
        long collections = 0;
        long collectingMillis = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            collections += collector.getCollectionCount();
            collectingMillis += collector.getCollectionTime();
        }
        long millis = (System.nanoTime() - sinceNanos) / 1_000_000;
        boolean isDue = collectionsThen >= 0 && collections - collectionsThen >= COLLECTIONS && millis >= LEAST_MILLIS;
        boolean isStuck = isDue && collectingMillis - collectingMillisThen > MOST_TIME * millis;
        if (isDue || collectionsThen < 0) {
            sinceNanos = System.nanoTime();
            collectionsThen = collections;
            collectingMillisThen = collectingMillis;
        }
        return isStuck;
    }
}
