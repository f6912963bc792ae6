/** Branch and bound over the wiring, on a semidefinite relaxation. Each ECU is a sign: +1 on channel B, −1 on A. */
@NullMarked
package org.flexslot.solver.tree;

import org.jspecify.annotations.NullMarked;
