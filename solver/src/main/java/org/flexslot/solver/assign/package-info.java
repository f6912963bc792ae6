/** The paper's ECU-to-channel assignment: its criterion, CAH, and the methods that it is compared with. */
@NullMarked
package org.flexslot.solver.assign;

import org.jspecify.annotations.NullMarked;
