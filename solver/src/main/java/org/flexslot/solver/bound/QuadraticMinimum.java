package org.flexslot.solver.bound;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A lower bound on xᵀMx over all x of ±1 entries. For any diagonal D that makes M + D positive semidefinite,
 * xᵀMx ≥ −trace D. A low-rank relaxation suggests D, and a Cholesky factorisation certifies it.
 */
final class QuadraticMinimum {
    private static final int SWEEPS = 300;
    private static final long MOST_WORK = 400_000_000L;

    private QuadraticMinimum() {}

    static double lowerBound(double[][] matrix) {
        double[] diagonal = suggestDiagonal(matrix);
        double scale = 1e-9 + Arrays.stream(diagonal).map(Math::abs).max().orElse(0);
        double margin = 1e-6 * scale;
        while (!isPositiveDefinite(matrix, diagonal, margin)) {
            margin *= 2;
        }
        return -Arrays.stream(diagonal).sum() - margin * matrix.length;
    }

    /** Relaxes each ±1 to a unit vector, and turns one after the other against the pull of the rest. */
    private static double[] suggestDiagonal(double[][] matrix) {
        int n = matrix.length;
        int rank = 2 + (int) Math.sqrt(2.0 * n);
        SplittableRandom random = new SplittableRandom(n);
        double[][] vectors = new double[n][rank];
        for (double[] vector : vectors) {
            Arrays.setAll(vector, k -> random.nextDouble(-1, 1) / Math.sqrt(rank));
        }
        double[] diagonal = new double[n];
        double[] pull = new double[rank];
        long sweeps = Math.min(SWEEPS, MOST_WORK / (1L + (long) n * n * rank));
        for (int sweep = 0; sweep < sweeps; sweep++) {
            for (int i = 0; i < n; i++) {
                Arrays.fill(pull, 0);
                for (int j = 0; j < n; j++) {
                    double weight = j == i ? 0 : matrix[i][j];
                    for (int k = 0; k < rank; k++) {
                        pull[k] += weight * vectors[j][k];
                    }
                }
                double length = Math.sqrt(dot(pull, pull, rank));
                for (int k = 0; k < rank && length > 0; k++) {
                    vectors[i][k] = -pull[k] / length;
                }
                diagonal[i] = length - matrix[i][i];
            }
        }
        return diagonal;
    }

    private static boolean isPositiveDefinite(double[][] matrix, double[] diagonal, double margin) {
        int n = matrix.length;
        double[][] factor = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                factor[i][j] = (matrix[i][j] - dot(factor[i], factor[j], j)) / factor[j][j];
            }
            double pivot = matrix[i][i] + diagonal[i] + margin - dot(factor[i], factor[i], i);
            if (pivot <= 0) {
                return false;
            }
            factor[i][i] = Math.sqrt(pivot);
        }
        return true;
    }

    private static double dot(double[] a, double[] b, int length) {
        double sum = 0;
        for (int k = 0; k < length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
