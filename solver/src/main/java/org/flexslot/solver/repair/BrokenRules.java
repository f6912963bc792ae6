package org.flexslot.solver.repair;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Which of some numbered rules are broken, and what each weighs. A rule weighs more the longer it stays broken. */
final class BrokenRules {
    /** Weights fade after so many rises, or early troubles would rule for ever. */
    private static final int MEMORY = 2000;

    private final float[] weights;
    private final int[] broken;
    private final int[] positions;
    private int count;
    private int rises;

    BrokenRules(int rules) {
        weights = new float[rules];
        Arrays.fill(weights, 1);
        broken = new int[rules];
        positions = new int[rules];
        Arrays.fill(positions, -1);
    }

    void set(int rule, boolean isBroken) {
        if (isBroken && positions[rule] < 0) {
            positions[rule] = count;
            broken[count++] = rule;
        } else if (!isBroken && positions[rule] >= 0) {
            int last = broken[--count];
            broken[positions[rule]] = last;
            positions[last] = positions[rule];
            positions[rule] = -1;
        }
    }

    boolean isEmpty() {
        return count == 0;
    }

    int any(SplittableRandom random) {
        return broken[random.nextInt(count)];
    }

    float weight(int rule) {
        return weights[rule];
    }

    void raiseWeights() {
        for (int i = 0; i < count; i++) {
            weights[broken[i]]++;
        }
        if (++rises % MEMORY == 0) {
            for (int rule = 0; rule < weights.length; rule++) {
                weights[rule] = (weights[rule] + 1) / 2;
            }
        }
    }
}
