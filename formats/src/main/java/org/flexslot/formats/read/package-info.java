/** Turns input files into a network. */
@NullMarked
package org.flexslot.formats.read;

import org.jspecify.annotations.NullMarked;
