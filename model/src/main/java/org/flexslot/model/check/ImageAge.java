package org.flexslot.model.check;

import java.util.Arrays;

/** Rule P4, from the times at which the slots of an original and of its image start. */
final class ImageAge {
    private static final double TOLERANCE = 1e-6;

    private ImageAge() {}

    /**
     * Whether each image has a fresh original that the gateway had time to copy. Where one of the two is sent more often
     * than needed, the slower one counts.
     *
     * @param round after which the rising times repeat
     */
    static boolean isFresh(double[] originals, double[] images, double round, double slot, double delay) {
        double allowed = Math.max(longestGap(originals, round), longestGap(images, round)) + TOLERANCE;
        double least = slot + delay - TOLERANCE;
        boolean byImage = images.length <= originals.length;
        double[] others = byImage ? originals : images;
        for (double time : byImage ? images : originals) {
            double target = byImage ? time - least : time + least;
            target -= round * Math.floor(target / round);
            int found = Arrays.binarySearch(others, target);
            int next = found < 0 ? -found - 1 : found;
            double spare = byImage
                    ? target - (next == 0 ? others[others.length - 1] - round : others[next - 1])
                    : (next == others.length ? others[0] + round : others[next]) - target;
            if (found < 0 && least + spare + slot > allowed) {
                return false;
            }
        }
        return true;
    }

    static double longestGap(double[] times, double round) {
        double longest = times[0] + round - times[times.length - 1];
        for (int i = 1; i < times.length; i++) {
            longest = Math.max(longest, times[i] - times[i - 1]);
        }
        return longest;
    }
}
