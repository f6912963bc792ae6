package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.cli.Processes.FLEXSLOT;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import org.flexslot.cli.Processes.Started;
import org.flexslot.engine.TlsIdentity;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Separate JVMs solve one network. Whatever happens to them, the schedule is local mode's, byte for byte. */
class ClusterIT {
    private static final List<Object> SEARCH =
            List.of("--effort", Integer.getInteger("clusterEffort", 1), "--seed", 5, "--write", "json");

    @TempDir
    static Path reference;

    @TempDir
    Path folder;

    /** Neither is proven optimal within the effort, so there is work left when a process fails. */
    private static Path variants;

    private static Path carLine;

    @BeforeAll
    static void generate() {
        variants = Cli.generate(reference.resolve("variants.txt"), "--family sae7 --variants 8");
        carLine = Cli.generate(
                reference.resolve("car-line.txt"),
                "--family sae4 --signals 40000 --ecus 64 --variants 16 --cycle 10ms --payload 32B");
    }

    @Test
    void threeWorkersThatStartFirstServeRunAfterRun() throws Exception {
        try (Processes processes = new Processes(folder)) {
            List<Object> solve = solve(variants, Processes.freeAddress());
            Object address = solve.get(solve.size() - 1);
            for (int n = 0; n < 3; n++) {
                processes
                        .start(FLEXSLOT, "worker", "--join", address, "--workers", 1)
                        .await("waiting for the coordinator");
            }
            processes.start(FLEXSLOT, solve, "--min-workers", 3).awaitExit(0);
            assertSameAsLocal(variants);
            assertThat(Cli.json(folder.resolve("run.json")).path("workers"))
                    .hasSize(3)
                    .allMatch(worker -> !worker.path("actors").isEmpty()
                            && worker.path("retries").asInt() == 0);
            assertThat(processes
                            .start(FLEXSLOT, "advise", Cli.EXAMPLE, "--workers", 0, "--listen", address)
                            .awaitExit(0))
                    .contains("As it is: 5 slots", "shortest static segment");
        }
    }

    @Test
    @Tag("thorough")
    void survivesKilledFrozenAndAddedWorkersAndItsOwnDeath() throws Exception {
        try (Processes processes = new Processes(folder)) {
            String address = Processes.freeAddress();
            List<Object> solve = solve(carLine, address);
            List<String> worker = Cli.words(FLEXSLOT, "worker", "--join", address, "--workers", 1);
            Started killed = processes.start(worker);
            Started frozen = processes.start(worker);
            Started first = processes.start(FLEXSLOT, solve, "--min-workers", 2);
            first.await("\\(first-schedule\\)");
            frozen.signal("STOP");
            killed.kill();
            first.await("No worker is left");
            byte[] stalled = first.awaitFile(checkpoint());
            processes.start(worker);
            first.awaitChange(checkpoint(), stalled);
            frozen.signal("CONT");
            first.kill();
            Started resumed = processes.start(FLEXSLOT, solve, "--resume", "--min-workers", 2);
            assertThat(resumed.awaitExit(0))
                    .containsPattern("resumed with \\d+ slots after task")
                    .contains("#" + frozen.process().pid() + " joined");
            assertSameAsLocal(carLine);
            Tools.judge(carLine, folder);
        }
    }

    @Test
    @Tag("thorough")
    void acrossHostsWithTlsAPartitionHealsAndStrangersStayOut() throws Exception {
        try (Namespaces hosts = new Namespaces();
                Processes processes = new Processes(folder)) {
            hosts.create(4);
            String address = Namespaces.address(1) + ":7355";
            List<Object> solve = solve(carLine, address);
            Cli.ok("certs", "--out", folder.resolve("own"));
            Cli.ok("certs", "--out", folder.resolve("foreign"), "worker");
            trustOwnCa(folder.resolve("foreign/worker"));
            List<String> worker = Cli.words(FLEXSLOT, "worker", "--join", address, "--workers", 1);
            assertThat(processes.start(hosts.on(2), worker).awaitExit(2)).contains("beyond loopback");
            List<Started> strangers = List.of(
                    processes.start(hosts.on(4), worker, "--tls", "foreign/worker"),
                    processes.start(hosts.on(4), worker, "--insecure"));
            Started cutOff = processes.start(hosts.on(2), worker, "--tls", "own/worker");
            Started killed = processes.start(hosts.on(3), worker, "--tls", "own/worker");
            Started frozen = processes.start(hosts.on(3), worker, "--tls", "own/worker");
            Started first =
                    processes.start(hosts.on(1), FLEXSLOT, solve, "--tls", "own/coordinator", "--min-workers", 3);
            first.await("\\(first-schedule\\)");
            hosts.setConnected(2, false);
            frozen.signal("STOP");
            killed.kill();
            first.await("No worker is left");
            byte[] stalled = first.awaitFile(checkpoint());
            hosts.setConnected(2, true);
            first.await("(?s)No worker is left.*#" + cutOff.process().pid() + " joined");
            first.awaitChange(checkpoint(), stalled);
            first.kill();
            for (Started stranger : strangers) {
                assertThat(stranger.process().isAlive()).isTrue();
                assertThat(stranger.log())
                        .contains("waiting for the coordinator")
                        .doesNotContain("joined");
                stranger.kill();
            }
            processes.start(hosts.on(4), worker, "--tls", "own/worker");
            assertThat(processes
                            .start(hosts.on(1), FLEXSLOT, solve, "--tls", "own/coordinator", "--resume")
                            .awaitExit(0))
                    .contains("after task");
            assertSameAsLocal(carLine);
        }
    }

    @Test
    @Tag("thorough")
    void theCarIsSolvedUnderTheProfileWithItsPayloadLeftOpen() throws Exception {
        solveWithAndWithoutACrash(Cli.CAR, "--profile", "autosar", "--payload", "auto");
    }

    @Test
    void fordsMessagesAndEventsAreSolvedUnderTheProfile() throws Exception {
        solveWithAndWithoutACrash(Shared.file("real/ford_lincoln_base_pt.dbc"), "--profile", "autosar");
    }

    private void solveWithAndWithoutACrash(Path input, Object... flags) throws Exception {
        try (Processes processes = new Processes(folder)) {
            String address = Processes.freeAddress();
            List<String> solve = Cli.words(FLEXSLOT, solve(input, address), List.of(flags));
            List<String> worker = Cli.words(FLEXSLOT, "worker", "--join", address, "--workers", 1);
            Started only = processes.start(worker);
            Started first = processes.start(solve);
            first.await("\\(first-schedule\\)");
            // These searches are short, and would otherwise end before their first checkpoint.
            only.kill();
            first.awaitFile(checkpoint());
            first.kill();
            processes.start(worker);
            assertThat(processes.start(solve, "--resume").awaitExit(0)).contains("resumed with");
            assertSameAsLocal(input, flags);
            Files.delete(folder.resolve("schedule.json"));
            assertThat(processes.start(solve).awaitExit(0)).doesNotContain("resumed with");
            assertSameAsLocal(input, flags);
        }
    }

    /** The stranger accepts the coordinator, so that only the coordinator's own check can keep it out. */
    private void trustOwnCa(Path stranger) throws Exception {
        TlsIdentity own = TlsIdentity.read(folder.resolve("own/worker"));
        TlsIdentity foreign = TlsIdentity.read(stranger);
        try (OutputStream out = Files.newOutputStream(foreign.trustStore())) {
            KeyStore.getInstance(own.trustStore().toFile(), own.password().toCharArray())
                    .store(out, foreign.password().toCharArray());
        }
    }

    private Path checkpoint() {
        return folder.resolve("checkpoint.bin");
    }

    private List<Object> solve(Path input, String address) {
        return List.copyOf(Cli.words("solve", input, "--out", folder, SEARCH, "--workers", 0, "--listen", address));
    }

    private void assertSameAsLocal(Path input, Object... flags) {
        Path local = reference.resolve(input.getFileName() + ".out");
        if (!Files.exists(local)) {
            Cli.ok("solve", input, "--out", local, SEARCH, List.of(flags));
        }
        assertThat(folder.resolve("schedule.json")).hasSameBinaryContentAs(local.resolve("schedule.json"));
    }
}
