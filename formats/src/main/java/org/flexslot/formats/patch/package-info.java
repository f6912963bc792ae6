/** Edits an XML file in place: all that is not touched keeps its bytes. */
@NullMarked
package org.flexslot.formats.patch;

import org.jspecify.annotations.NullMarked;
