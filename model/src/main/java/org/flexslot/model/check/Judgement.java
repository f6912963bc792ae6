package org.flexslot.model.check;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;

/**
 * All that is worked out from a bus's frames about how it meets a database.
 *
 * @param faults every broken rule but the limits on the highest slot id
 * @param latencies the tightest first
 */
public record Judgement(List<Fault> faults, List<Latency> latencies, List<BufferUse> buffers) {
    public static Judgement of(Database wanted, Deployment bus) {
        Match match = new Match(wanted, bus.database());
        CompletableFuture<List<Latency>> latencies =
                CompletableFuture.supplyAsync(() -> Latencies.of(match, bus.places()));
        List<Fault> faults = new Validator(match).check(latencies::join);
        return new Judgement(faults, latencies.join(), match.buffers());
    }
}
