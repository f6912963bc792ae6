/** Groups loose signals into PDUs. */
@NullMarked
package org.flexslot.solver.pdu;

import org.jspecify.annotations.NullMarked;
