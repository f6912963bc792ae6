package org.flexslot.solver.tree;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The relaxation's solution: a unit vector in place of each sign. */
final class UnitVectors {
    private final int size;
    private final int rank;

    /** One coordinate of all vectors after the other, so that the inner loops are long. */
    private final double[][] coordinates;

    private final double[] pull;

    /** The inner product of each two, row by row. */
    final double[] products;

    UnitVectors(int size) {
        this.size = size;
        rank = 4 + (int) Math.sqrt(2.0 * size);
        coordinates = new double[rank][size];
        pull = new double[rank];
        products = new double[size * size];
        SplittableRandom random = new SplittableRandom(size);
        for (int i = 0; i < size; i++) {
            Arrays.setAll(pull, k -> random.nextDouble(-1, 1));
            turn(i);
        }
        measure();
    }

    /** Turns one vector after the other against the pull of the rest. */
    void descend(double[] matrix) {
        for (int i = 0; i < size; i++) {
            double own = matrix[i * size + i];
            for (int k = 0; k < rank; k += 2) {
                double[] first = coordinates[k];
                double[] second = coordinates[Math.min(k + 1, rank - 1)];
                double one = 0;
                double two = 0;
                for (int j = 0, at = i * size; j < size; j++, at++) {
                    one += matrix[at] * first[j];
                    two += matrix[at] * second[j];
                }
                pull[k] = own * first[i] - one;
                pull[Math.min(k + 1, rank - 1)] = own * second[i] - two;
            }
            turn(i);
        }
    }

    private void turn(int i) {
        double square = 0;
        for (double part : pull) {
            square += part * part;
        }
        double scale = 1 / Math.sqrt(square);
        for (int k = 0; k < rank && square > 1e-30; k++) {
            coordinates[k][i] = pull[k] * scale;
        }
    }

    /** Brings {@link #products} up to date. */
    void measure() {
        double[] row = new double[size];
        for (int i = 0; i < size; i++) {
            Arrays.fill(row, 0);
            for (double[] coordinate : coordinates) {
                double own = coordinate[i];
                for (int j = 0; j <= i; j++) {
                    row[j] += own * coordinate[j];
                }
            }
            for (int j = 0; j <= i; j++) {
                products[i * size + j] = row[j];
                products[j * size + i] = row[j];
            }
        }
    }

    UnitVectors copy() {
        UnitVectors copy = new UnitVectors(size);
        Arrays.setAll(copy.coordinates, k -> coordinates[k].clone());
        return copy;
    }
}
