/** The algorithms, as plain seeded functions: no actors, no I/O, no clock. */
@NullMarked
package org.flexslot.solver;

import org.jspecify.annotations.NullMarked;
