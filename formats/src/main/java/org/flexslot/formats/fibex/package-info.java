/** ASAM FIBEX databases: versions 2.0 to 4.x in, 3.1.0 out. */
@NullMarked
package org.flexslot.formats.fibex;

import org.jspecify.annotations.NullMarked;
