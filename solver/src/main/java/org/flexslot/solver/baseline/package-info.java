/** What of an earlier bus stays, how that enters the problem, and what has changed in the end. */
@NullMarked
package org.flexslot.solver.baseline;

import org.jspecify.annotations.NullMarked;
