package org.flexslot.coordinator;

import java.util.concurrent.CompletableFuture;
import org.flexslot.solver.search.Standings;
import org.flexslot.solver.search.StopReason;

/**
 * How a search ended.
 *
 * @param failure empty unless the reason is {@link StopReason#FAILED}
 * @param lastCheckpoint completes when that is on disk, with "" or with why it is not
 */
public record RunOutcome(
        Standings standings,
        StopReason reason,
        String failure,
        RunStatus status,
        CompletableFuture<String> lastCheckpoint) {}
