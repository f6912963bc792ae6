/** Wires the actors together, in one process or across a cluster. */
@NullMarked
package org.flexslot.cli.engine;

import org.jspecify.annotations.NullMarked;
