/** Gives event PDUs their frame ids and cycles, once the static segment is settled. */
@NullMarked
package org.flexslot.solver.dynamic;

import org.jspecify.annotations.NullMarked;
