package org.flexslot.solver.assign;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** The paper's yardstick: a binary genetic algorithm with tournaments, uniform crossover and one elite. */
public final class GeneticAlgorithm {
    private static final int POPULATION = 100;
    private static final int GENERATIONS = 100;
    private static final int PATIENCE = 20;
    private static final Comparator<Individual> FITTEST = Comparator.comparingDouble(Individual::value);

    private record Individual(BitSet onB, double value) {}

    private final Hypergraph graph;
    private final Criterion criterion;
    private final SplittableRandom random;

    public GeneticAlgorithm(Hypergraph graph, Criterion criterion, long seed) {
        this.graph = graph;
        this.criterion = criterion;
        this.random = new SplittableRandom(seed);
    }

    public Cut search() {
        List<Individual> population = new ArrayList<>();
        while (population.size() < POPULATION) {
            population.add(individual(ecu -> random.nextBoolean()));
        }
        Individual best = Collections.min(population, FITTEST);
        int stale = 0;
        for (int generation = 0; generation < GENERATIONS && stale < PATIENCE; generation++) {
            List<Individual> next = new ArrayList<>(List.of(best));
            while (next.size() < POPULATION) {
                next.add(child(tournament(population), tournament(population)));
            }
            population = next;
            Individual fittest = Collections.min(population, FITTEST);
            stale = fittest.value() < best.value() ? 0 : stale + 1;
            best = fittest;
        }
        return graph.cut(best.onB());
    }

    private Individual tournament(List<Individual> population) {
        Individual first = population.get(random.nextInt(POPULATION));
        Individual second = population.get(random.nextInt(POPULATION));
        return first.value() <= second.value() ? first : second;
    }

    private Individual child(Individual mother, Individual father) {
        return individual(ecu ->
                (random.nextBoolean() ? mother : father).onB().get(ecu) ^ (random.nextInt(graph.ecuCount()) == 0));
    }

    private Individual individual(IntPredicate gene) {
        BitSet onB = new BitSet();
        for (int ecu = 0; ecu < graph.ecuCount(); ecu++) {
            onB.set(ecu, gene.test(ecu));
        }
        return new Individual(onB, criterion.of(graph.cut(onB)));
    }
}
