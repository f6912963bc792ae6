/** Gives event PDUs their frame ids and cycles behind a static segment. */
@NullMarked
package org.flexslot.solver.dynamic;

import org.jspecify.annotations.NullMarked;
