package org.flexslot.cli;

import java.util.Optional;
import org.flexslot.engine.HostPort;
import org.flexslot.engine.WorkerProcess;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "worker",
        description = {
            "Lend this machine to searches that run elsewhere.",
            "It needs no input files, may start before the coordinator, and serves run after run until stopped."
        })
final class WorkerCommand extends Subcommand {
    @Option(
            names = "--join",
            required = true,
            paramLabel = "HOST:PORT",
            description = "The coordinator's --listen address.")
    HostPort join;

    @Option(
            names = "--bind",
            paramLabel = "HOST:PORT",
            description = "This worker's own address. Default: the one that faces the coordinator, on a free port.")
    @Nullable
    HostPort bind;

    @Mixin
    NodeOptions node;

    @Override
    public Integer call() {
        ProcessLife.onInterrupt(Thread.currentThread()::interrupt);
        requireRange("the port of --join", join.port(), 1, 65_535);
        WorkerProcess process =
                new WorkerProcess(join, Optional.ofNullable(bind), node.transport(), node.workers(1), err()::println);

        try {
            process.serve();
        } catch (InterruptedException e) {
            err().println("stopped");
        }
        return ExitCode.DONE;
    }
}
