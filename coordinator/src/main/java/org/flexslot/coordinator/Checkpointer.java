package org.flexslot.coordinator;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.flexslot.model.problem.Design;
import org.flexslot.protocol.Release;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.search.HeadStart;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.StopReason;

/** Keeps a run's checkpoint up to date, and opens the plan that a run starts or resumes with. */
final class Checkpointer {
    private static final long INTERVAL_MILLIS = 1_000;
    /** A run that ends before this has no use for checkpoints on the way. */
    private static final long FIRST_MILLIS = 1_500;
    /** Saving takes at most about this share of the coordinator's time. */
    private static final int MOST_PERCENT = 3;

    private final RunRequest request;
    private final Map<Integer, String> hashByPayload = new ConcurrentHashMap<>();
    private final RunLog log;
    private final Executor writer;
    private final Lazy<PlanCodec> codec;
    private CompletableFuture<String> writing = CompletableFuture.completedFuture("");
    private long dueAt;
    private long savedPosition = -1;
    private boolean warned;

    Checkpointer(RunRequest request, RunLog log, Executor writer) {
        this.request = request;

        this.log = log;
        this.writer = writer;
        this.codec = new Lazy<>(() -> new PlanCodec(request.designs(), request.plan()));
        this.dueAt = Roster.now() + FIRST_MILLIS;
    }

    SearchPlan openPlan() {
        Optional<SearchPlan> continued = request.resume()
                .filter(saved -> saved.planKey().equals(planKey()))
                .flatMap(saved -> codec.get().decode(saved.plan()));
        SearchPlan plan = continued.orElseGet(() -> new SearchPlan(
                request.designs(), request.plan(), request.resume().map(Checkpoint::best)));
        request.resume()
                .ifPresent(saved -> log.tell(
                        RunStatus.Level.NOTICE,
                        "resumed with " + plan.incumbent().slots() + " slots"
                                + (continued.isPresent()
                                        ? " after task " + saved.position()
                                        : "; the search starts again from that schedule")));
        return plan;
    }

    /** A saved plan can only go on in the same build, with the settings that shaped it and its scores. */
    private String planKey() {
        PlanSettings settings = request.plan();
        return Release.fingerprint() + " " + settings.seed() + " " + settings.paperOnly() + " " + settings.prove() + " "
                + request.designs().payloads() + " "
                + request.designs().problem().network().bus().toString().hashCode();
    }

    void saveIfDue(SearchPlan plan) {
        long now = Roster.now();
        if (now >= dueAt && writing.isDone() && plan.position() != savedPosition) {
            awaitWriting();
            save(plan, true);
            // The first save also loads Kryo, and says nothing of the next.
            long spent = savedPosition < 0 ? 0 : Roster.now() - now;
            dueAt = now + Math.max(INTERVAL_MILLIS, spent * 100 / MOST_PERCENT);
            savedPosition = plan.position();
        }
    }

    /** Does not wait for the disk, so that the results can be written meanwhile. Completes with a failure, or with "". */
    CompletableFuture<String> saveLast(SearchPlan plan, StopReason reason) {
        awaitWriting();
        if (reason != StopReason.FAILED) {
            // A search that ended by itself starts again from its schedule. In a race, that could let another payload
            // win.
            boolean isOver = reason == StopReason.NO_PROGRESS
                    || (reason == StopReason.OPTIMAL
                            && request.designs().payloads().size() == 1);
            save(plan, !isOver);
        }
        return writing;
    }

    private void save(SearchPlan plan, boolean withPlan) {
        Optional<HeadStart> best = plan.leader()
                .map(found -> new HeadStart(found.design().payloadBits(), found.schedule(), found.bound()));
        if (request.checkpoint().isEmpty() || best.isEmpty()) {
            return;
        }
        Path file = request.checkpoint().get();
        long position = plan.position();

        byte[] state = withPlan ? codec.get().encode(plan) : new byte[0];
        writing = CompletableFuture.supplyAsync(
                () -> {
                    try {
                        String hash = hashByPayload.computeIfAbsent(
                                best.get().payloadBits(),
                                bits -> Design.of(bits)
                                        .applyTo(request.designs().problem())
                                        .contentHash());
                        new Checkpoint(hash, position, best.get(), withPlan ? planKey() : "", state).write(file);
                        return "";
                    } catch (IOException e) {
                        return "cannot write the checkpoint " + file + ": " + e.getMessage()
                                + ". Free some space, or this run cannot be resumed.";
                    }
                },
                writer);
    }

    private void awaitWriting() {
        String failure = writing.join();
        if (!failure.isEmpty() && !warned) {
            warned = true;
            log.tell(RunStatus.Level.WARNING, failure);
        }
    }
}
