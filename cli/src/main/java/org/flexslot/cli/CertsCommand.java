package org.flexslot.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Collections;
import java.util.List;
import org.flexslot.engine.CertificateAuthority;
import org.flexslot.formats.write.WriteFailure;
import org.flexslot.model.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "certs",
        description = {
            "Create a cluster's CA and its nodes' keystores, for --tls.",
            "Run it again with the same DIR to add nodes. Give each machine only its own folder, and keep DIR/ca to yourself."
        })
final class CertsCommand extends Subcommand {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Folder for the CA and one folder per node.")
    Path out;

    @Option(names = "--days", paramLabel = "N", description = "How long the nodes' certificates hold. Default: 825.")
    int days = 825;

    @Parameters(
            paramLabel = "NODE",
            description = "Names of the nodes. Workers may share one. Default: coordinator worker.")
    List<String> nodes = List.of("coordinator", "worker");

    @Override
    public Integer call() throws GeneralSecurityException {
        requireRange("--days", days, 1, 3650);
        for (String node : nodes) {
            if (!node.matches("[A-Za-z0-9][\\w.-]{0,60}")
                    || node.equalsIgnoreCase(CertificateAuthority.FOLDER)
                    || Collections.frequency(nodes, node) > 1) {
                throw new InputException("'" + node
                        + "' cannot name a node. Use letters, digits, dots and dashes, each name once, and not 'ca'.");
            }
            if (Files.exists(out.resolve(node))) {
                throw new InputException(
                        out.resolve(node) + " exists already. Name another node, or remove that folder first.");
            }
        }
        WriteFailure.createFolder(out);
        try {
            CertificateAuthority authority = new CertificateAuthority(out);
            for (String node : nodes) {
                out().println(node + ": --tls " + authority.issue(node, days));
            }
        } catch (IOException e) {
            throw WriteFailure.of("the certificates in " + out, e);
        }
        return ExitCode.DONE;
    }
}
