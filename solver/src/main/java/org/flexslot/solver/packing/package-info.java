/** Packs the signals of one sender into slots. */
@NullMarked
package org.flexslot.solver.packing;

import org.jspecify.annotations.NullMarked;
