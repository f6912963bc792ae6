/** Tells the formats apart, and merges what their readers find into one database. */
@NullMarked
package org.flexslot.formats.read;

import org.jspecify.annotations.NullMarked;
