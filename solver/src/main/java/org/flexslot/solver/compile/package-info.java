/** From a database to the problem of the search. It rounds and takes defaults, and decides nothing else. */
@NullMarked
package org.flexslot.solver.compile;

import org.jspecify.annotations.NullMarked;
