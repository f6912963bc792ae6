package org.flexslot.model.result;

import java.util.List;
import java.util.Optional;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Latency;
import org.flexslot.model.check.Rule;
import org.flexslot.model.problem.Design;

/**
 * Whether a bus works, as the validator finds from its frames.
 *
 * @param unmet the limits of cold-start nodes, buffers and deadlines that no schedule was found to meet
 * @param inherited the rules that an existing bus broke already
 * @param latencies the tightest first
 * @param remedy buffer limits under which the search has been tried, and has found a bus that works
 */
public record Verdict(
        List<Fault> unmet,
        List<Fault> inherited,
        List<BufferUse> buffers,
        List<Latency> latencies,
        Optional<Design> remedy) {
    public List<Fault> unmet(Rule rule) {
        return unmet.stream().filter(fault -> fault.rule() == rule).toList();
    }
}
