package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunMetricsTest {
    @Test
    void reportsEachActorAndKeepsNamesAsText() {
        RunStatus.Actor actor = new RunStatus.Actor("search-1", Map.of("build", 4L), 1.5, 2);
        RunStatus.Node node = new RunStatus.Node("a\"} 1\nfake", true, 3, 1, 5, List.of(actor));
        String text = new RunMetrics()
                .scrape(new RunStatus(RunStatus.State.SEARCHING, 1, 12, 11, 4, 0, List.of(), List.of(node), List.of()));
        String label = "node=\"a\\\"} 1\\nfake\"}";
        assertThat(text.lines())
                .contains(
                        "flexslot_best_slots 12.0",
                        "flexslot_lower_bound 11.0",
                        "flexslot_workers 3.0",
                        "flexslot_worker_tasks_total{actor=\"search-1\",kind=\"build\"," + label + " 4.0",
                        "flexslot_worker_restarts_total{actor=\"search-1\"," + label + " 2.0",
                        "flexslot_worker_retries_total{" + label + " 5.0",
                        "flexslot_worker_queue_depth{" + label + " 1.0")
                .anyMatch(line -> line.startsWith("jvm_memory_used_bytes"));
    }
}
