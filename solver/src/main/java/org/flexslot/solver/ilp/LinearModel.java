package org.flexslot.solver.ilp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A mixed-integer program to minimise. Its start is feasible, unless it is said to have none. */
public final class LinearModel {
    public static final double INFINITY = Double.POSITIVE_INFINITY;

    /** A variable, and its value in the start solution. */
    public record Column(double cost, double lower, double upper, boolean integer, double start) {}

    private final List<Column> columns = new ArrayList<>();
    private final List<Expression> rows = new ArrayList<>();
    private final BitSet equations = new BitSet();
    private boolean hasStart = true;

    /** Adds a variable and returns its number. */
    int add(Column column) {
        columns.add(column);
        return columns.size() - 1;
    }

    /** Adds the constraint expression ≤ 0. */
    void atMostZero(Expression expression) {
        rows.add(expression);
    }

    void zero(Expression expression) {
        equations.set(rows.size());
        rows.add(expression);
    }

    LinearModel withoutStart() {
        hasStart = false;
        return this;
    }

    public boolean hasStart() {
        return hasStart;
    }

    public boolean isEquation(int row) {
        return equations.get(row);
    }

    public List<Column> columns() {
        return columns;
    }

    /** Each must be at most zero, and an equation no less. */
    public List<Expression> rows() {
        return rows;
    }
}
