package org.flexslot.solver.tree;

import java.util.Arrays;

/**
 * The semidefinite bound of one subtree. For each of its assignments, the longer channel is at least
 *
 * <pre>  (1 − t)·mean + t·heavier + μ·(position² − 1) − Σ γ·triangle</pre>
 *
 * for any t from 0 to 1 and any μ and γ from 0 on. Those are steered by a primal-dual descent, which need not converge:
 * the {@link Certificate} alone decides what is proven.
 */
final class Relaxation {
    private static final int STEPS_PER_ROUND = 5;
    private static final int ROUNDS_PER_SEPARATION = 3;
    private static final int POLISHING_SWEEPS = 15;

    /** How fast each kind of multiplier follows its violation. Faster ones oscillate. */
    private static final double TRIANGLE_RATE = 0.03;

    private static final double RATE = 0.05;

    private final int size;
    private final SubtreeLoads loads;
    private final double[] matrix;
    private final double[] averaged;
    private final UnitVectors vectors;
    private final Triangles triangles;
    private final double triangleStep;
    private double heavierShare;
    private double rangePrice;
    private int rounds;
    private int steps;

    Relaxation(SubtreeLoads loads) {
        this.loads = loads;
        size = loads.size;
        matrix = new double[size * size];
        averaged = new double[size * size];
        vectors = new UnitVectors(size);
        triangles = new Triangles(size);
        loads.fit(vectors.products, 1);
        double attraction = 1e-6;
        double square = 0;
        for (int at = 1; at < matrix.length; at++) {
            attraction += Math.abs(loads.mean.matrix[at]);
            square += loads.mean.matrix[at] * loads.mean.matrix[at];
        }
        triangleStep = TRIANGLE_RATE * Math.sqrt(square / size);
        // At this price, all ECUs on one channel cost about as much as a random split.
        double reach = Arrays.stream(loads.position).map(Math::abs).sum();
        rangePrice = attraction / (1 + reach * reach);
    }

    /** Improves the multipliers, and returns the slots that they then prove. */
    double prove(int moreRounds, boolean withTriangles) {
        for (int round = 0; round < moreRounds; round++) {
            if (withTriangles && round % ROUNDS_PER_SEPARATION == 0) {
                triangles.separate(vectors.products);
            }
            for (int step = 0; step < STEPS_PER_ROUND; step++) {
                assemble();
                vectors.descend(matrix);
                vectors.measure();
                steer();
            }
            loads.fit(vectors.products, 2.0 / (2 + rounds++));
        }
        UnitVectors polished = vectors.copy();
        for (int sweep = 0; sweep < POLISHING_SWEEPS; sweep++) {
            polished.descend(averaged);
        }
        polished.measure();
        return Certificate.lowerBound(averaged, polished.products, size);
    }

    private void assemble() {
        double[] mean = loads.mean.matrix;
        double[] heavier = loads.heavier == null ? mean : loads.heavier.matrix;
        for (int i = 0; i < size; i++) {
            double price = rangePrice * loads.position[i];
            for (int j = i, at = i * size + i; j < size; j++, at++) {
                matrix[at] = mean[at] + heavierShare * (heavier[at] - mean[at]) + price * loads.position[j];
            }
        }
        matrix[0] -= rangePrice;
        triangles.price(vectors.products, triangleStep, matrix);
        // The multipliers circle around their best values. A mean of sound forms is sound, and nearer to the centre.
        double share = 4.0 / (4 + steps++);
        for (int i = 0; i < size; i++) {
            for (int j = i, at = i * size + i; j < size; j++, at++) {
                averaged[at] += share * (matrix[at] - averaged[at]);
                averaged[j * size + i] = averaged[at];
                matrix[j * size + i] = matrix[at];
            }
        }
    }

    private void steer() {
        double spread = 0;
        for (int i = 0; i < size; i++) {
            double row = 0;
            for (int j = 0; j < size; j++) {
                row += vectors.products[i * size + j] * loads.position[j];
            }
            spread += loads.position[i] * row;
        }
        rangePrice *= 1 + RATE * Math.min(2, spread - 1);
        if (loads.heavier != null) {
            double excess = 0;
            for (int at = 0; at < matrix.length; at++) {
                excess += (loads.heavier.matrix[at] - loads.mean.matrix[at]) * vectors.products[at];
            }
            heavierShare = Math.max(0, Math.min(1, heavierShare + RATE * Math.max(-1, Math.min(2, excess))));
        }
    }

    /** About how many slots a narrower range of imbalance could add. */
    double rangeSlack() {
        return rangePrice;
    }

    /** From 0 for an open ECU that the relaxation has put on a channel, to 1. */
    double doubt(int openIndex) {
        return 1 - Math.abs(vectors.products[1 + openIndex]);
    }
}
