package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.cli.Processes.FLEXSLOT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.cli.Processes.Started;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** Runs the commands in deploy/ as plain processes, with loopback for the hosts and a scratch folder for the mounts. */
@Tag("thorough")
class DeployIT {
    private static final Path DEPLOY = Shared.ROOT.resolve("deploy");

    @TempDir
    static Path certs;

    @TempDir
    Path folder;

    private final String cluster = Processes.freeAddress();
    private final String http = Processes.freeAddress();

    @BeforeAll
    static void createCertificates() {
        Cli.ok("certs", "--out", certs);
    }

    @Test
    void composeSolvesTheExample() throws Exception {
        JsonNode services = yaml("compose.yaml").get(0).path("services");
        assertThat(services.at("/coordinator/command").toString())
                .contains(yaml("prometheus.yaml")
                        .get(0)
                        .at("/scrape_configs/0/static_configs/0/targets/0")
                        .asText()
                        .replace("coordinator", "0.0.0.0"));
        solveWith(words(services.at("/coordinator/command")), words(services.at("/worker/command")));
    }

    @Test
    void kubernetesSolvesTheExample() throws Exception {
        List<JsonNode> arguments = yaml("kubernetes.yaml").stream()
                .flatMap(document -> document.findValues("args").stream())
                .toList();
        solveWith(words(arguments.get(0)), words(arguments.get(1)));
        List<String> solve = words(arguments.get(0));
        assertThat(yaml("kubernetes.yaml")
                        .get(2)
                        .at("/spec/podFailurePolicy/rules/1")
                        .toString())
                .contains("Ignore", "[" + solve.get(solve.indexOf("--interrupted-exit-code") + 1) + "]");
    }

    @Test
    void theSystemdWorkerAndTheScriptServeARunWithEveryMetricOfTheDashboard() throws Exception {
        String unit = Files.readAllLines(DEPLOY.resolve("flexslot-worker.service")).stream()
                .filter(line -> line.startsWith("ExecStart="))
                .findAny()
                .orElseThrow();
        Cli.ok("generate", "--ecus", 60, "--out", folder.resolve("hard.csv"));
        try (Processes processes = new Processes(folder)) {
            processes.start(FLEXSLOT, local(Stream.of(unit.split(" ")).skip(1)));
            Started script = processes.start(
                    Tools.find("sh"),
                    DEPLOY.resolve("start-workers.sh"),
                    2,
                    "--join",
                    cluster,
                    "--workers",
                    1,
                    "--tls",
                    certs.resolve("worker"));
            Started coordinator = processes.start(
                    FLEXSLOT,
                    "solve",
                    "hard.csv",
                    "--out",
                    folder,
                    "--effort",
                    100_000,
                    "--workers",
                    0,
                    "--min-workers",
                    3,
                    "--listen",
                    cluster,
                    "--tls",
                    certs.resolve("coordinator"),
                    "--http",
                    http);
            coordinator.await("\\(first-schedule\\)");
            String metrics = "";
            while (!metrics.contains("flexslot_worker_tasks_total")) {
                metrics = HttpClient.newHttpClient()
                        .send(
                                HttpRequest.newBuilder(URI.create("http://" + http + "/metrics"))
                                        .build(),
                                HttpResponse.BodyHandlers.ofString())
                        .body();
            }
            String queries = Cli.json(DEPLOY.resolve("grafana/dashboard.json"))
                    .findValuesAsText("expr")
                    .toString();
            assertThat(metrics)
                    .contains("flexslot_worker_processes 3")
                    .contains(Pattern.compile("\\w+_\\w+")
                            .matcher(queries)
                            .results()
                            .map(name -> "\n" + name.group())
                            .toList());

            List<ProcessHandle> workers = script.process().children().toList();
            script.process().destroy();
            script.awaitExit(0);
            assertThat(workers).hasSize(2).noneMatch(ProcessHandle::isAlive);
        }
    }

    private void solveWith(List<String> coordinator, List<String> worker) throws Exception {
        try (Processes processes = new Processes(folder)) {
            processes.start(FLEXSLOT, worker);
            assertThat(processes.start(FLEXSLOT, coordinator).awaitExit(0)).contains("proven optimal");
            Cli.ok("validate", Cli.CAR, "--schedule", folder.resolve("schedule.json"));
        }
    }

    private List<String> words(JsonNode array) {
        return local(array.valueStream().map(JsonNode::asText));
    }

    private List<String> local(Stream<String> words) {
        return words.map(word -> {
                    if (word.endsWith(":7355") || word.endsWith(":7356")) {
                        return word.endsWith("5") ? cluster : http;
                    }
                    if (word.startsWith("/tls/") || word.startsWith("/etc/")) {
                        return certs.resolve(Path.of(word).getFileName()).toString();
                    }
                    return word.equals("/out")
                            ? folder.toString()
                            : word.replace("/input", Cli.CAR.getParent().toString());
                })
                .toList();
    }

    private static List<JsonNode> yaml(String name) throws IOException {
        List<JsonNode> documents = new ArrayList<>();
        new Yaml()
                .loadAll(Files.readString(DEPLOY.resolve(name)))
                .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
        return documents;
    }
}
