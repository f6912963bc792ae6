/** Turns an assignment into a schedule for both channels. */
@NullMarked
package org.flexslot.solver.schedule;

import org.jspecify.annotations.NullMarked;
