/** The HiGHS solver, through its C API. */
@NullMarked
package org.flexslot.worker.highs;

import org.jspecify.annotations.NullMarked;
