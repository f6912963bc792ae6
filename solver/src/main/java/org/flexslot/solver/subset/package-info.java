/** Channel volumes as functions of a set of ECUs, with table and delta evaluation. */
@NullMarked
package org.flexslot.solver.subset;

import org.jspecify.annotations.NullMarked;
