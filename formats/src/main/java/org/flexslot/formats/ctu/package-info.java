/** The text format of the paper's authors. */
@NullMarked
package org.flexslot.formats.ctu;

import org.jspecify.annotations.NullMarked;
