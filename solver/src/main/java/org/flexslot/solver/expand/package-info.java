/** From a schedule to the frames of a bus. */
@NullMarked
package org.flexslot.solver.expand;

import org.jspecify.annotations.NullMarked;
