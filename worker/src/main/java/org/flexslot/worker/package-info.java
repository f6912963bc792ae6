/** The actors that run tasks, and the binding to HiGHS. */
@NullMarked
package org.flexslot.worker;

import org.jspecify.annotations.NullMarked;
