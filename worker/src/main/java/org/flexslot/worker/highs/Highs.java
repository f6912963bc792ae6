package org.flexslot.worker.highs;

import com.sun.jna.Pointer;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.flexslot.solver.ilp.Expression;
import org.flexslot.solver.ilp.IlpOutcome;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.ilp.LinearModel;

/** Solves a {@link LinearModel} with HiGHS, on the calling thread. */
public final class Highs {
    /** HiGHS stops this long before the run does, so that its bound still arrives. */
    private static final long MARGIN_MILLIS = 700;

    private Highs() {}

    /** A solver for a task that starts now, in a run that ends after this long. */
    public static IlpSolver within(long millisLeft, BooleanSupplier interrupted) {
        long started = System.nanoTime();
        DoubleSupplier secondsLeft = () -> (millisLeft - MARGIN_MILLIS) / 1e3 - (System.nanoTime() - started) / 1e9;
        return (model, timeShare, nodeLimit) ->
                solve(model, () -> secondsLeft.getAsDouble() * timeShare, nodeLimit, interrupted);
    }

    /**
     * Solves to a gap of zero, or until a limit or an interruption; either way it returns a solution and a true bound.
     *
     * @param secondsLeft asked once the library is loaded and the model passed
     * @throws IlpUnavailableException if the native library cannot be loaded
     */
    public static IlpOutcome solve(
            LinearModel model, DoubleSupplier secondsLeft, int nodeLimit, BooleanSupplier interrupted) {
        HighsApi.load();
        double[] start =
                model.columns().stream().mapToDouble(LinearModel.Column::start).toArray();
        HighsApi.Interrupt callback =
                (type, message, dataOut, dataIn, user) -> dataIn.setInt(0, interrupted.getAsBoolean() ? 1 : 0);
        Pointer highs = HighsApi.Highs_create();
        try {
            check(HighsApi.Highs_setBoolOptionValue(highs, "output_flag", 0), "silence the log");
            check(HighsApi.Highs_setIntOptionValue(highs, "threads", 1), "set the thread count");
            check(HighsApi.Highs_setIntOptionValue(highs, "mip_max_nodes", nodeLimit), "set the node limit");
            check(HighsApi.Highs_setDoubleOptionValue(highs, "mip_rel_gap", 0), "set the gap");
            pass(highs, model);
            if (model.hasStart()) {
                check(HighsApi.Highs_setSolution(highs, start, null, null, null), "take the start solution");
            }
            check(HighsApi.Highs_setCallback(highs, callback, null), "take the callback");
            check(HighsApi.Highs_startCallback(highs, HighsApi.CALLBACK_MIP_INTERRUPT), "start the callback");
            check(
                    HighsApi.Highs_setDoubleOptionValue(
                            highs, "time_limit", Math.max(0.001, secondsLeft.getAsDouble())),
                    "set the time limit");
            check(HighsApi.Highs_run(highs), "solve");
            return outcome(highs, model, start);
        } finally {
            HighsApi.Highs_destroy(highs);
            Reference.reachabilityFence(callback);
        }
    }

    private static void pass(Pointer highs, LinearModel model) {
        List<LinearModel.Column> columns = model.columns();
        List<Expression> rows = model.rows();
        int entries = rows.stream().mapToInt(row -> row.terms().size()).sum();
        int[] rowStart = new int[rows.size()];
        int[] index = new int[entries];
        double[] value = new double[entries];
        int at = 0;
        for (int row = 0; row < rowStart.length; row++) {
            rowStart[row] = at;
            for (Map.Entry<Integer, Double> term : rows.get(row).terms().entrySet()) {
                index[at] = term.getKey();
                value[at++] = term.getValue();
            }
        }
        check(
                HighsApi.Highs_passMip(
                        highs,
                        columns.size(),
                        rows.size(),
                        entries,
                        HighsApi.ROWWISE,
                        HighsApi.MINIMIZE,
                        0,
                        columns.stream().mapToDouble(LinearModel.Column::cost).toArray(),
                        columns.stream().mapToDouble(LinearModel.Column::lower).toArray(),
                        columns.stream().mapToDouble(LinearModel.Column::upper).toArray(),
                        IntStream.range(0, rows.size())
                                .mapToDouble(row ->
                                        model.isEquation(row) ? -rows.get(row).constant() : -LinearModel.INFINITY)
                                .toArray(),
                        rows.stream().mapToDouble(row -> -row.constant()).toArray(),
                        rowStart,
                        index,
                        value,
                        columns.stream()
                                .mapToInt(column -> column.integer() ? 1 : 0)
                                .toArray()),
                "take the model");
    }

    private static IlpOutcome outcome(Pointer highs, LinearModel model, double[] start) {
        int status = HighsApi.Highs_getModelStatus(highs);
        if (status == HighsApi.MODEL_INFEASIBLE && !model.hasStart()) {
            return new IlpOutcome(start, Double.POSITIVE_INFINITY, true);
        }
        boolean optimal = status == HighsApi.MODEL_OPTIMAL;
        if (!optimal
                && !Set.of(HighsApi.MODEL_TIME_LIMIT, HighsApi.MODEL_SOLUTION_LIMIT, HighsApi.MODEL_INTERRUPT)
                        .contains(status)) {
            throw new IllegalStateException("HiGHS ended a feasible model with status " + status);
        }
        double[] solution = start.clone();
        int[] solutionStatus = new int[1];
        HighsApi.Highs_getIntInfoValue(highs, "primal_solution_status", solutionStatus);
        if (solutionStatus[0] == HighsApi.SOLUTION_FEASIBLE) {
            check(HighsApi.Highs_getSolution(highs, solution, null, null, null), "return the solution");
        }
        // Without integer variables HiGHS solves an LP, which has no dual bound of the MIP kind.
        boolean isMip = model.columns().stream().anyMatch(LinearModel.Column::integer);
        double[] bound = {Double.NEGATIVE_INFINITY};
        if (isMip || optimal) {
            HighsApi.Highs_getDoubleInfoValue(highs, isMip ? "mip_dual_bound" : "objective_function_value", bound);
        }
        return new IlpOutcome(solution, Double.isFinite(bound[0]) ? bound[0] : Double.NEGATIVE_INFINITY, optimal);
    }

    private static void check(int status, String action) {
        if (status == HighsApi.STATUS_ERROR) {
            throw new IllegalStateException("HiGHS failed to " + action);
        }
    }
}
