/** Applies the changes of a result to the database that it started from, whatever its format. */
@NullMarked
package org.flexslot.formats.extend;

import org.jspecify.annotations.NullMarked;
