package org.flexslot.solver.ilp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A mixed-integer program to minimise, with a feasible start. */
public final class LinearModel {
    public static final double INFINITY = Double.POSITIVE_INFINITY;

    /** A variable, and its value in the start solution. */
    public record Column(double cost, double lower, double upper, boolean integer, double start) {}

    private final List<Column> columns = new ArrayList<>();
    private final List<Expression> rows = new ArrayList<>();

    /** Adds a variable and returns its number. */
    int add(Column column) {
        columns.add(column);
        return columns.size() - 1;
    }

    /** Adds the constraint expression ≤ 0. */
    void atMostZero(Expression expression) {
        rows.add(expression);
    }

    double startValue(Expression expression) {
        double value = expression.constant();
        for (Map.Entry<Integer, Double> term : expression.terms().entrySet()) {
            value += term.getValue() * columns.get(term.getKey()).start();
        }
        return value;
    }

    public List<Column> columns() {
        return columns;
    }

    /** Each must be at most zero. */
    public List<Expression> rows() {
        return rows;
    }
}
