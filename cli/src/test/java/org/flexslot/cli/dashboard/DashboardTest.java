package org.flexslot.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.flexslot.cli.Tools;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.engine.HostPort;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
    private final Dashboard dashboard = new Dashboard(HostPort.parse("0"));

    @BeforeEach
    void publish() {
        RunStatus.Node node = new RunStatus.Node(
                "<i>rig</i>", true, 2, 0, 0, List.of(new RunStatus.Actor("search-1", Map.of("build", 4L), 1, 0)));
        dashboard.onStatus(new RunStatus(
                RunStatus.State.SEARCHING,
                3,
                130,
                127,
                4,
                0,
                List.of(new RunStatus.Point(1, 130, 127)),
                List.of(node),
                List.of(new RunStatus.Event(1, RunStatus.Level.WARNING, "<b>silent</b>"))));
    }

    @AfterEach
    void close() {
        dashboard.close();
    }

    @Test
    void servesOnLoopbackAndOnlyReads() throws Exception {
        assertThat(dashboard.url()).startsWith("http://127.0.0.1:");
        assertThat(new ObjectMapper()
                        .readTree(send("GET", "status").body())
                        .at("/nodes/0/actors/0/tasks/build")
                        .asInt())
                .isEqualTo(4);
        assertThat(send("GET", "metrics").body()).contains("flexslot_best_slots 130");
        assertThat(send("GET", "health").statusCode()).isEqualTo(200);
        assertThat(send("GET", "other").statusCode()).isEqualTo(404);
        assertThat(send("POST", "status").statusCode()).isEqualTo(405);
    }

    @Test
    void theLivePageShowsTheRunInABrowser(@TempDir Path scratch) throws IOException {
        assertThat(Tools.browse(URI.create(dashboard.url()), scratch))
                .contains("id=\"slots\">130<", "id=\"gap\">3<", "&lt;i&gt;rig", "&lt;b&gt;silent")
                .doesNotContainPattern("(src|href)=\"(?!data:)");
    }

    private HttpResponse<String> send(String method, String path) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(dashboard.url() + path))
                                .method(method, HttpRequest.BodyPublishers.noBody())
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
