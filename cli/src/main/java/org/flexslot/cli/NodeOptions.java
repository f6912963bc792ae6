package org.flexslot.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.flexslot.engine.TlsIdentity;
import org.flexslot.engine.Transport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of any process that has worker actors or takes part in a cluster. */
final class NodeOptions {
    private static final int MOST_WORKERS = 4096;

    @Option(
            names = "--workers",
            paramLabel = "N",
            description = "Worker actors in this process. Default: one per core.")
    int workers = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--tls",
            paramLabel = "DIR",
            description = "This node's folder from 'flexslot certs', for mutual TLS.")
    @Nullable
    Path tls;

    @Option(names = "--insecure", description = "Allow cluster traffic beyond loopback without TLS.")
    boolean insecure;

    int workers(int least) {
        Subcommand.requireRange("--workers", workers, least, MOST_WORKERS);
        return workers;
    }

    Transport transport() {
        return new Transport(Optional.ofNullable(tls).map(TlsIdentity::read), insecure);
    }
}
