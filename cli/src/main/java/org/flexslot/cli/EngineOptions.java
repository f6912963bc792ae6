package org.flexslot.cli;

import java.io.PrintWriter;
import java.time.Duration;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.engine.ClusterAddress;
import org.flexslot.engine.Engine;
import org.flexslot.engine.HostPort;
import org.flexslot.model.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command's searches run. */
final class EngineOptions {
    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Let worker processes join here. With --workers 0, they do all the work.")
    @Nullable
    HostPort listen;

    @Option(
            names = "--min-workers",
            paramLabel = "N",
            description = "Worker processes to wait for before the clock starts.")
    int minWorkers;

    @Option(
            names = "--worker-wait",
            paramLabel = "TIME",
            description = "Fail after this long without the worker processes that the run needs. Default: 15min.")
    Duration workerWait = RunRequest.Staffing.USUAL_WAIT;

    @Mixin
    NodeOptions node;

    RunRequest.Staffing staffing() {
        return new RunRequest.Staffing(node.workers > 0, minWorkers, workerWait);
    }

    Engine start(PrintWriter err) {
        Subcommand.requireRange("--min-workers", minWorkers, 0, Integer.MAX_VALUE);
        int workers = node.workers(0);
        if (listen == null) {
            if (workers == 0 || minWorkers > 0 || node.tls != null) {
                throw new InputException(
                        "--workers 0, --min-workers and --tls are for a cluster. Add --listen HOST:PORT, or leave them out.");
            }
            return Engine.local(workers);
        }
        ClusterAddress address = ClusterAddress.of(listen.resolve(), listen.port(), node.transport());
        err.println("workers can join with: flexslot worker --join " + address.advertisedHost() + ":" + address.port()
                + (address.tls().isPresent() ? " --tls DIR" : address.host().isLoopbackAddress() ? "" : " --insecure"));
        return Engine.cluster(workers, address, warning -> err.println("warning: " + warning));
    }
}
