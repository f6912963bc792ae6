/**
 * Fits transmissions into a given set of slots by local search. It starts with rules broken and repairs them, and counts
 * only the bits of each frame: offsets come last, so no gaps between signals get in the way.
 */
@NullMarked
package org.flexslot.solver.repair;

import org.jspecify.annotations.NullMarked;
