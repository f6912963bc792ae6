package org.flexslot.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.pekko.actor.typed.ActorSystem;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.StopReason;
import org.flexslot.worker.NodeSettings;
import org.junit.jupiter.api.Test;

class EngineTest {

    private static ClusterAddress loopback() {
        return ClusterAddress.of(InetAddress.getLoopbackAddress(), 0, new Transport(Optional.empty(), false));
    }

    @Test
    void aRunWhoseOnlyWorkerProcessAlwaysFailsEnds() {
        ClusterAddress address = loopback();
        ActorSystem<Void> worker =
                ActorSystems.clustered(ActorConfig.base(1), loopback(), WorkerProcess.ROLES, why -> {});
        try (Engine engine = Engine.cluster(0, address, warning -> {})) {
            WorkerProcess.join(
                    worker,
                    NodeSettings.local(1, (workspace, task) -> {
                        throw new IllegalStateException("staged");
                    }),
                    new InetSocketAddress(address.host(), address.port()));
            RunOutcome outcome = engine.run(new RunRequest(
                    Designs.of(Problem.of(Networks.medium(1)), Designs.Purpose.MEASURE),
                    new PlanSettings(false, 1, OptionalInt.of(1), false),
                    Optional.empty(),
                    System.nanoTime(),
                    new RunRequest.Staffing(false, 0, Duration.ofMinutes(2)),
                    Optional.empty(),
                    Optional.empty(),
                    RunListener.SILENT));
            assertThat(outcome.reason()).isEqualTo(StopReason.FAILED);
            assertThat(outcome.failure()).contains("the last worker", "staged");
        } finally {
            worker.terminate();
        }
    }

    @Test
    void noPeerMayDeployAnActor() {
        Config deployment = ActorConfig.clustered(ActorConfig.base(1), loopback(), List.of())
                .resolve()
                .getConfig("pekko.remote.deployment");
        assertThat(deployment.getBoolean("enable-allow-list")).isTrue();
        assertThat(deployment.getStringList("allowed-actor-classes")).isEmpty();
    }
}
