/** Decides which positions of an earlier schedule can stay. */
@NullMarked
package org.flexslot.solver.baseline;

import org.jspecify.annotations.NullMarked;
