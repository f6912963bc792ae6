package org.flexslot.cli.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;

/** The paper's Fig. 6: slots by the share of common ECUs and of fault-tolerant signals, as an SVG. */
public final class FaultToleranceFigure {
    private static final List<String> COLOURS = List.of("#0b62c4", "#0a8f7a", "#8a8a00", "#d06a00", "#b3204d");
    private static final int LEFT = 60;
    private static final int RIGHT = 560;
    private static final int TOP = 40;
    private static final int BOTTOM = 360;
    private static final int TICK_SLOTS = 20;

    private final int steps;
    /** By method (ours, the paper's), fault-tolerance level and step. */
    private final double[][][] slots;

    private final int highest;

    public FaultToleranceFigure(Bench bench, int steps, Consumer<String> progress) {
        this.steps = steps;
        slots = new double[2][COLOURS.size()][steps + 1];
        for (int level = 0; level < COLOURS.size(); level++) {
            progress.accept("figure: " + percent(level) + "% fault-tolerant");
            for (int step = 0; step <= steps; step++) {
                for (Recipe recipe : bench.recipes(Family.SAE1).toList()) {
                    Network network = Generator.generate(
                            recipe.withCommon(Math.max(2, recipe.ecus() * step / steps), percent(level) / 100.0));
                    for (int method = 0; method < 2; method++) {
                        slots[method][level][step] +=
                                (double) bench.solve(network, method == 1).slots() / bench.instances();
                    }
                }
            }
        }
        double most = Arrays.stream(slots)
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .max()
                .orElse(1);
        highest = TICK_SLOTS * (int) Math.ceil(most / TICK_SLOTS);
    }

    private static int percent(int level) {
        return 100 * level / (COLOURS.size() - 1);
    }

    public String svg() {
        StringBuilder svg = new StringBuilder("""
 <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 410' font-family='sans-serif' font-size='12'>
 <rect width='720' height='410' fill='#fff'/>
 """);
        text(
                svg,
                LEFT,
                22,
                "start",
                "Slots on generated sae1 networks: flexslot's default (solid) and the paper's method (dashed)");
        text(svg, (LEFT + RIGHT) / 2, 398, "middle", "Common ECUs (at least two)");
        text(svg, RIGHT + 20, TOP + 4, "start", "Fault-tolerant signals");
        for (int tick = 0; tick <= highest; tick += TICK_SLOTS) {
            svg.append("<path d='M")
                    .append(LEFT)
                    .append(' ')
                    .append(y(tick))
                    .append('H')
                    .append(RIGHT)
                    .append("' stroke='#e4e8ee'/>\n");
            text(svg, LEFT - 8, y(tick) + 4, "end", Integer.toString(tick));
        }
        for (int share = 0; share <= 100; share += 25) {
            text(svg, LEFT + (RIGHT - LEFT) * share / 100, BOTTOM + 18, "middle", share + "%");
        }
        for (int level = 0; level < COLOURS.size(); level++) {
            for (int method = 0; method < 2; method++) {
                double[] values = slots[method][level];
                line(
                        svg,
                        level,
                        method == 1,
                        IntStream.rangeClosed(0, steps)
                                .mapToObj(step -> (LEFT + (RIGHT - LEFT) * step / steps) + "," + y(values[step]))
                                .collect(Collectors.joining(" ")));
            }
            int legendY = TOP + 20 * (COLOURS.size() - level);
            line(svg, level, false, (RIGHT + 20) + "," + legendY + " " + (RIGHT + 44) + "," + legendY);
            text(svg, RIGHT + 50, legendY + 4, "start", percent(level) + "%");
        }
        return svg.append("</svg>\n").toString();
    }

    private int y(double value) {
        return (int) Math.round(BOTTOM - (BOTTOM - TOP) * value / highest);
    }

    private static void line(StringBuilder svg, int level, boolean dashed, String points) {
        svg.append("<polyline fill='none' stroke='")
                .append(COLOURS.get(level))
                .append(dashed ? "' stroke-dasharray='4 3" : "' stroke-width='2")
                .append("' points='")
                .append(points)
                .append("'/>\n");
    }

    private static void text(StringBuilder svg, int x, int y, String anchor, String text) {
        svg.append("<text x='")
                .append(x)
                .append("' y='")
                .append(y)
                .append("' text-anchor='")
                .append(anchor)
                .append("'>")
                .append(text)
                .append("</text>\n");
    }
}
