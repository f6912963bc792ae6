package org.flexslot.cli.study;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flexslot.cli.TextTable;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.assign.Cah;
import org.flexslot.solver.assign.Criterion;
import org.flexslot.solver.assign.Cut;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
import org.flexslot.solver.schedule.PaperScheduler;

/** The paper's Tables I to III on generated families, with flexslot's default beside the paper's method. */
public final class PaperTables {
    private static final int TRIES = 10_000;
    private static final int FIRST_ITERATION_TRIES = 1000;
    private static final List<Family> FAMILIES = List.of(
            Family.SYNTH, Family.SAE1, Family.SAE2, Family.SAE3, Family.SAE4, Family.SAE5, Family.SAE6, Family.SAE7);
    private static final List<String> CRITERION = List.of(
            "Optimum", "CAH", "CAH gap (per mille)", "GA", "GA gap (per mille)", "ILP gap (per mille)", "ILP proven");
    private static final List<String> SLOTS =
            List.of("LBSC", "ISSS1", "ISSS1 GW", "ISSS", "ISSS GW", "Default", "Default GW", "Lower bound", "Proven");
    private static final List<String> TIMES =
            List.of("EXACT ms", "ILP ms", "CAH ms", "GA ms", "ISSS1 ms", "ISSS ms", "Default ms");

    private final Bench bench;
    private final Duration ilpLimit;
    private final Map<Family, Map<String, Double>> means = new LinkedHashMap<>();

    public PaperTables(Bench bench, Duration ilpLimit, Consumer<String> progress) {
        this.bench = bench;
        this.ilpLimit = ilpLimit;
        for (Family family : FAMILIES) {
            progress.accept("tables: " + family);
            Map<String, Double> mean = new HashMap<>();
            bench.recipes(family)
                    .forEach(recipe -> measure(recipe)
                            .forEach((column, value) -> mean.merge(column, value / bench.instances(), Double::sum)));
            means.put(family, mean);
        }
    }

    private Map<String, Double> measure(Recipe recipe) {
        Network network = Generator.generate(recipe);
        Map<String, Double> row = new HashMap<>();
        double optimum = 0;
        for (Assigner.Method method :
                List.of(Assigner.Method.EXACT, Assigner.Method.CAH, Assigner.Method.GA, Assigner.Method.ILP)) {
            long start = System.nanoTime();
            Hypergraph graph = new Hypergraph(Instance.of(network));
            Criterion criterion = graph.criterion(graph.defaultAlpha(), 1);
            Assigner.Assigned assigned = new Assigner(graph, criterion).assign(method, TRIES, recipe.seed(), ilpLimit);
            double value = criterion.of(assigned.cut());
            optimum = method == Assigner.Method.EXACT ? value : optimum;
            row.put(method + " ms", (System.nanoTime() - start) / 1e6);
            row.put(method == Assigner.Method.EXACT ? "Optimum" : method.name(), value);
            row.put(method + " gap (per mille)", 1000 * (value - optimum) / Math.max(1, optimum));
            row.put(method + " proven", assigned.optimal() ? 1.0 : 0.0);
        }
        Trial best = bench.solve(network, false);
        Map.of("ISSS1", firstIteration(network, recipe.seed()), "ISSS", bench.solve(network, true), "Default", best)
                .forEach((name, trial) -> {
                    row.put(name, (double) trial.slots());
                    row.put(name + " GW", (double) trial.gatewaySlots());
                    row.put(name + " ms", trial.seconds() * 1e3);
                });
        row.put("LBSC", (double) best.singleChannelBound());
        row.put("Lower bound", (double) best.lowerBound());
        row.put("Proven", best.slots() == best.lowerBound() ? 1.0 : 0.0);
        return row;
    }

    private static Trial firstIteration(Network network, long seed) {
        long start = System.nanoTime();
        Instance instance = Instance.of(network);
        Hypergraph graph = new Hypergraph(instance);
        Cut cut = new Cah(graph, graph.criterion(graph.defaultAlpha(), 1)).search(FIRST_ITERATION_TRIES, seed);
        return new Trial(
                network, PaperScheduler.schedule(instance, cut.assignment()), 0, 0, (System.nanoTime() - start) / 1e9);
    }

    public String markdown() {
        return "Means over " + bench.instances() + " generated instance(s) of " + bench.signals()
                + " signals per family; these are not the paper's instances.\n"
                + "The ILP stops after " + ilpLimit.toMillis() / 1e3 + " s.\n\n### Table I: assignment criterion\n\n"
                + table(CRITERION)
                + "\n\n### Table II: slots\n\n" + table(SLOTS) + "\n\n### Table III: times\n\n" + table(TIMES) + "\n";
    }

    private TextTable table(List<String> columns) {
        TextTable table =
                new TextTable(Stream.concat(Stream.of("Set"), columns.stream()).toArray());
        BiConsumer<Object, Collection<Map<String, Double>>> addRow = (label, rows) -> table.add(Stream.concat(
                        Stream.of(label),
                        columns.stream()
                                .map(column -> format(
                                        column,
                                        rows.stream()
                                                .mapToDouble(row -> requireNonNull(row.get(column)))
                                                .average()
                                                .orElseThrow())))
                .toArray());
        means.forEach((family, mean) -> addRow.accept(family, List.of(mean)));
        addRow.accept("mean", means.values());
        return table;
    }

    private static String format(String column, double value) {
        if (column.endsWith("roven")) {
            return Math.round(100 * value) + "%";
        }
        return TextTable.decimal(value, column.contains("gap") ? 2 : SLOTS.contains(column) ? 1 : 0);
    }
}
