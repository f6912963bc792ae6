/** From a database to the search's problem, and from a schedule back to frames. */
@NullMarked
package org.flexslot.solver.compile;

import org.jspecify.annotations.NullMarked;
