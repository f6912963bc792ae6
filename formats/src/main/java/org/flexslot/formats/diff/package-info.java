/** What differs between two schedules or databases. */
@NullMarked
package org.flexslot.formats.diff;

import org.jspecify.annotations.NullMarked;
