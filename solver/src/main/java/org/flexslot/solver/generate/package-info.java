/** Seeded synthetic networks. */
@NullMarked
package org.flexslot.solver.generate;

import org.jspecify.annotations.NullMarked;
