/** Wires the actors together, in one process or across a cluster. */
@NullMarked
package org.flexslot.engine;

import org.jspecify.annotations.NullMarked;
