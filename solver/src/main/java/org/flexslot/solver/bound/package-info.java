/** Lower bounds. Each is an argument about all schedules, never the result of a heuristic. */
@NullMarked
package org.flexslot.solver.bound;

import org.jspecify.annotations.NullMarked;
