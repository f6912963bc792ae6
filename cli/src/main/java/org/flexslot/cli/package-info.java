/** The commands. */
@NullMarked
package org.flexslot.cli;

import org.jspecify.annotations.NullMarked;
