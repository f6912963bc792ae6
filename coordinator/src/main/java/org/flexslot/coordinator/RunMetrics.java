package org.flexslot.coordinator;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A run's status in Prometheus format. Meters are updated when scraped, so they cost the coordinator nothing. */
public final class RunMetrics {
    private record Series(String name, Tags tags) {}

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<Series, double[]> values = new HashMap<>();

    public RunMetrics() {
        List.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics(), new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    public synchronized String scrape(RunStatus status) {
        gauge(
                "best.slots",
                "Highest slot id of the best schedule",
                Tags.empty(),
                status.slots() == 0 ? Double.NaN : status.slots());
        gauge("lower.bound", "Slots that no schedule can undercut", Tags.empty(), status.lowerBound());
        gauge("workers", "Search actors taking part", Tags.empty(), status.workers());
        gauge("worker.processes", "Worker processes taking part", Tags.empty(), (double)
                status.nodes().stream().filter(RunStatus.Node::present).count());
        gauge("tasks.waiting", "Tasks that no worker holds yet", Tags.empty(), status.waiting());
        for (RunStatus.Node node : status.nodes()) {
            Tags ofNode = Tags.of("node", node.name());
            gauge("worker.queue.depth", "Tasks that wait at a process for one of its actors", ofNode, node.queued());
            counter("worker.retries", "Tasks of a process that were handed out again", ofNode, (double) node.retries());
            for (RunStatus.Actor actor : node.actors()) {
                Tags ofActor = ofNode.and("actor", actor.name());
                actor.tasks()
                        .forEach((kind, count) -> counter(
                                "worker.tasks", "Tasks finished", ofActor.and("kind", kind), count.doubleValue()));
                counter("worker.task.seconds", "Time spent in finished tasks", ofActor, actor.busySeconds());
                counter("worker.restarts", "Restarts of an actor after a failed task", ofActor, (double)
                        actor.restarts());
            }
        }
        return registry.scrape();
    }

    private void gauge(String name, String help, Tags tags, double value) {
        set(
                name,
                tags,
                value,
                cell -> Gauge.builder("flexslot." + name, cell, c -> c[0])
                        .description(help)
                        .tags(tags)
                        .register(registry));
    }

    private void counter(String name, String help, Tags tags, double value) {
        set(
                name,
                tags,
                value,
                cell -> FunctionCounter.builder("flexslot." + name, cell, c -> c[0])
                        .description(help)
                        .tags(tags)
                        .register(registry));
    }

    private void set(String name, Tags tags, double value, Consumer<double[]> register) {
        values.computeIfAbsent(new Series(name, tags), series -> {
            double[] cell = new double[1];
            register.accept(cell);
            return cell;
        })[0] = value;
    }
}
