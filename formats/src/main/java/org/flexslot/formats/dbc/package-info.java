/** CAN databases. */
@NullMarked
package org.flexslot.formats.dbc;

import org.jspecify.annotations.NullMarked;
