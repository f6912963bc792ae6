package org.flexslot.cli.dashboard;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunMetrics;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.engine.HostPort;
import org.flexslot.formats.json.Json;
import org.flexslot.model.InputException;
import org.flexslot.solver.Lazy;

/** Serves the live page, the status, metrics and health. It only ever reads the latest snapshot of the run. */
public final class Dashboard implements RunListener, AutoCloseable {
    private static final int THREADS = 4;

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    private final Lazy<RunMetrics> metrics = new Lazy<>(RunMetrics::new);
    private volatile RunStatus status = RunStatus.STARTING;

    public Dashboard(HostPort address) {
        try {
            server = HttpServer.create(new InetSocketAddress(address.resolve(), address.port()), 0);
        } catch (IOException e) {
            throw new InputException(
                    "cannot serve --http on " + address + " (" + e.getMessage() + "). Give a free port.", e);
        }
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    public String url() {
        return "http://"
                + new HostPort(
                        server.getAddress().getAddress().getHostAddress(),
                        server.getAddress().getPort()) + "/";
    }

    @Override
    public void onStatus(RunStatus latest) {
        status = latest;
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                reply(exchange, 405, "text/plain", "read-only\n");
                return;
            }
            switch (exchange.getRequestURI().getPath()) {
                case "/" -> reply(exchange, 200, "text/html", page());
                case "/status" -> reply(exchange, 200, "application/json", Json.compact(status));
                case "/health" ->
                    reply(
                            exchange,
                            200,
                            "application/json",
                            Json.compact(Json.object("status", "ok", "state", status.state())));
                case "/metrics" ->
                    reply(
                            exchange,
                            200,
                            "text/plain; version=0.0.4",
                            metrics.get().scrape(status));
                default -> reply(exchange, 404, "text/plain", "try /, /status, /metrics or /health\n");
            }
        }
    }

    private static void reply(HttpExchange exchange, int code, String type, String body) throws IOException {
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        boolean withBody = !exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        exchange.sendResponseHeaders(code, withBody ? bytes.length : -1);
        if (withBody) {
            exchange.getResponseBody().write(bytes);
        }
    }

    private static String page() throws IOException {
        try (InputStream in = requireNonNull(Dashboard.class.getResourceAsStream("live.html"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
