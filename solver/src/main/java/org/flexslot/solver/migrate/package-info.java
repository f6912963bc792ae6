/** Reads checkpoints of earlier format versions, by stating their problems again as those versions did. */
@NullMarked
package org.flexslot.solver.migrate;

import org.jspecify.annotations.NullMarked;
