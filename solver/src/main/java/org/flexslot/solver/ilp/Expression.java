package org.flexslot.solver.ilp;

import java.util.SortedMap;
import java.util.TreeMap;

/** A linear expression over a model's variables. */
public final class Expression {
    private final SortedMap<Integer, Double> terms = new TreeMap<>();
    private double constant;

    Expression plus(double value) {
        constant += value;
        return this;
    }

    Expression plus(double factor, int column) {
        terms.merge(column, factor, Double::sum);
        return this;
    }

    Expression plus(double factor, Expression other) {
        other.terms.forEach((column, value) -> plus(factor * value, column));
        return plus(factor * other.constant);
    }

    public SortedMap<Integer, Double> terms() {
        return terms;
    }

    public double constant() {
        return constant;
    }
}
