package org.flexslot.solver.tree;

import java.util.Arrays;
import org.flexslot.model.Channel;
import org.jspecify.annotations.Nullable;

/** The loads of one subtree as forms over its open ECUs, which are signs 1, 2 and so on. */
final class SubtreeLoads {
    final int size;

    /** The mean of both channels. */
    final CutForm mean;

    /** The channel that the range of imbalance makes the heavier, or null if the range is about zero. */
    final @Nullable CutForm heavier;

    /** With the signs, its product runs from −1 to 1 over the range of imbalance. */
    final double[] position;

    SubtreeLoads(WiringLoads loads, Subtree subtree) {
        int[] open = subtree.openEcus();
        size = open.length + 1;
        double middle = (subtree.leastImbalance() + subtree.mostImbalance()) / 2;
        double radius = subtree.mostImbalance() - middle;
        position = new double[size];
        Arrays.setAll(position, i -> (i == 0 ? loads.imbalance(subtree) - middle : loads.lean[open[i - 1]]) / radius);
        mean = new CutForm(size);
        heavier = Math.abs(middle) < radius / 2 ? null : new CutForm(size);
        Channel side = middle < 0 ? Channel.A : Channel.B;
        mean.addConstant((loads.constant[0] + loads.constant[1] + loads.floating) / 2);
        if (heavier != null) {
            // Taken down to the near end of the range, which leaves it to the range's own price to get there.
            heavier.addConstant(loads.constant[side.index()] - radius / 2);
            for (int i = 0; i < size; i++) {
                heavier.addSign(i, -Math.signum(middle) * position[i] * radius / 2);
            }
        }
        int[] signOf = new int[subtree.channels().length()];
        for (int i = 1; i < size; i++) {
            signOf[open[i - 1]] = i;
        }
        for (int e = 0; e < loads.edges.length; e++) {
            addEdge(loads.edges[e], loads.weights[e], subtree, signOf, side);
        }
    }

    private void addEdge(int[] ecus, double[] weight, Subtree subtree, int[] signOf, Channel side) {
        int[] members = new int[ecus.length];
        int count = 0;
        boolean onA = false;
        boolean onB = false;
        for (int ecu : ecus) {
            if (signOf[ecu] > 0) {
                members[count++] = signOf[ecu];
            } else {
                onA |= subtree.sign(ecu) < 0;
                onB |= subtree.sign(ecu) > 0;
            }
        }
        members = count == ecus.length ? members : Arrays.copyOf(members, count);
        double openOnA = onA || count == 0 ? 0 : weight[0];
        double openOnB = onB || count == 0 ? 0 : weight[1];
        // To be on A and to be on B add up to one, and to one more if the edge is cut.
        double both = Math.min(openOnA, openOnB);
        mean.addConstant(((onA ? weight[0] : 0) + (onB ? weight[1] : 0) + both) / 2);
        mean.addCut(members, both / 2);
        mean.addAny(members, Channel.A, (openOnA - both) / 2);
        mean.addAny(members, Channel.B, (openOnB - both) / 2);
        if (heavier != null) {
            heavier.addConstant((side == Channel.A ? onA : onB) ? weight[side.index()] : 0);
            heavier.addAny(members, side, side == Channel.A ? openOnA : openOnB);
        }
    }

    /** See {@link CutForm#fit}. */
    void fit(double[] products, double share) {
        mean.fit(products, share);
        if (heavier != null) {
            heavier.fit(products, share);
        }
    }
}
