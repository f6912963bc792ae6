package org.flexslot.cli;

import java.io.PrintWriter;
import java.util.function.ToDoubleFunction;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.model.database.Names;
import org.jspecify.annotations.Nullable;

/** Shows a search on standard error: a bar on a terminal, plain lines anywhere else. */
final class ProgressDisplay implements RunListener, AutoCloseable {
    private static final int WIDTH = 78;
    private static final int STEPS = 100;
    private static final double QUIET_SECONDS = 10;

    private final PrintWriter err;
    private final ToDoubleFunction<RunStatus> fraction;
    private final @Nullable ProgressBar bar;
    private double lastLineSeconds;

    /** Takes how far a status is through the run, from 0 to 1. */
    ProgressDisplay(PrintWriter err, ToDoubleFunction<RunStatus> fraction) {
        this.err = err;
        this.fraction = fraction;
        bar = !isTerminal()
                ? null
                : new ProgressBarBuilder()
                        .setTaskName("searching")
                        .setInitialMax(STEPS)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(250)
                        .continuousUpdate()
                        .hideEta()
                        .setConsumer(new DelegatingProgressBarConsumer(line -> overwrite(err, line), WIDTH))
                        .build();
    }

    /** From Java 22 on there is a console even in a pipe, and a new method tells. */
    private static boolean isTerminal() {
        Object console = ProcessLife.isOwnProcess() ? System.console() : null;
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) java.io.Console.class
                                    .getMethod("isTerminal")
                                    .invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    private static void overwrite(PrintWriter err, String line) {
        err.print("\r" + line + " ".repeat(Math.max(0, WIDTH - line.length())) + "\r");
        err.flush();
    }

    @Override
    public void onStatus(RunStatus status) {
        String state =
                status.slots() == 0 ? "no schedule yet" : status.slots() + " slots, bound " + status.lowerBound();
        if (bar != null) {
            bar.stepTo(Math.min(STEPS, Math.round(STEPS * fraction.applyAsDouble(status))))
                    .setExtraMessage(state);
        } else if (status.seconds() - lastLineSeconds >= QUIET_SECONDS && status.state() == RunStatus.State.SEARCHING) {
            print(status.seconds(), state + "; " + status.tasks() + " tasks done, " + status.workers() + " workers");
        }
    }

    @Override
    public void onEvent(RunStatus.Event event) {
        if (bar == null || event.level() != RunStatus.Level.PROGRESS) {
            print(
                    event.seconds(),
                    (event.level() == RunStatus.Level.WARNING ? "warning: " : "") + Names.clean(event.text()));
        }
    }

    private void print(double seconds, String text) {
        if (bar != null) {
            overwrite(err, "");
        }
        long tenths = Math.round(seconds * 10);
        err.println("[" + tenths / 10 + "." + tenths % 10 + " s] " + text);
        lastLineSeconds = seconds;
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            overwrite(err, "");
        }
    }
}
