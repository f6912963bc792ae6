package org.flexslot.cli;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The start and the end of the process, when flexslot is the process and not part of a test. */
final class ProcessLife {
    private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();
    private static final long CLEAN_UP_SECONDS = 600;

    /** About what Java takes to reach main. Asking for the real figure would load JMX, which takes as long again. */
    private static final Duration JVM_START = Duration.ofMillis(150);

    private static volatile OptionalLong startNanos = OptionalLong.empty();

    private ProcessLife() {}

    static void begin() {
        startNanos = OptionalLong.of(System.nanoTime() - JVM_START.toNanos());
    }

    static boolean isOwnProcess() {
        return startNanos.isPresent();
    }

    /** When the time limit started to count. */
    static long startNanos() {
        return startNanos.orElseGet(System::nanoTime);
    }

    /** On Ctrl-C or a TERM signal, runs the action and lets the command finish with its own exit code. */
    static void onInterrupt(Runnable action) {
        Thread hook = new Thread(() -> {
            if (!EXIT_CODE.isDone()) {
                action.run();
                Runtime.getRuntime()
                        .halt(EXIT_CODE
                                .completeOnTimeout(ExitCode.FAILURE, CLEAN_UP_SECONDS, TimeUnit.SECONDS)
                                .join());
            }
        });
        try {
            if (isOwnProcess()) {
                Runtime.getRuntime().addShutdownHook(hook);
            }
        } catch (IllegalStateException e) {
            // The signal came first, and the process is ending.
            action.run();
        }
    }

    static void exit(int code) {
        EXIT_CODE.complete(code);
        System.exit(code);
    }
}
