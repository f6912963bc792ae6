/** Integer programs as plain data. A worker hands them to HiGHS. */
@NullMarked
package org.flexslot.solver.ilp;

import org.jspecify.annotations.NullMarked;
