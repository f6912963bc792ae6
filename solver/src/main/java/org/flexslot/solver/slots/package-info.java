/** The search over assignments on the slot-level cost, which is also a lower bound. */
@NullMarked
package org.flexslot.solver.slots;

import org.jspecify.annotations.NullMarked;
