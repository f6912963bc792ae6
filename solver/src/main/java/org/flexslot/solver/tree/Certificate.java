package org.flexslot.solver.tree;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * A proof of a lower bound on sᵀMs over all signs s. If M − D is positive semidefinite for a diagonal D, then
 * sᵀMs ≥ trace D. However D was guessed, only a Cholesky factorisation makes it count.
 */
final class Certificate {
    /** Above the relative error of a factorisation of 513 rows (Rump 2006), and of summing up the matrix. */
    private static final double ROUNDING = 1e-9;

    private Certificate() {}

    /** Takes D from products that nearly minimise the relaxation. Minus infinity if nothing is proven. */
    static double lowerBound(double[] matrix, double[] products, int size) {
        DMatrixRMaj rest = new DMatrixRMaj(size, size, true, matrix);
        double trace = 0;
        for (int i = 0; i < size; i++) {
            double diagonal = 0;
            for (int at = i * size; at < (i + 1) * size; at++) {
                diagonal += matrix[at] * products[at];
            }
            rest.add(i, i, -diagonal);
            trace += diagonal;
        }
        double margin = ROUNDING * (1 + CommonOps_DDRM.elementSumAbs(rest) + Math.abs(trace));
        double shift = margin - leastEigenvalue(rest.copy());
        for (int i = 0; i < size; i++) {
            rest.add(i, i, shift);
        }
        boolean holds = Double.isFinite(shift)
                && DecompositionFactory_DDRM.chol(size, true).decompose(rest);
        return holds ? trace - size * (shift + margin) : Double.NEGATIVE_INFINITY;
    }

    private static double leastEigenvalue(DMatrixRMaj matrix) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.numRows, false, true);
        if (!eigen.decompose(matrix)) {
            return Double.NaN;
        }
        return IntStream.range(0, matrix.numRows)
                .mapToDouble(i -> eigen.getEigenvalue(i).real)
                .min()
                .orElseThrow();
    }
}
