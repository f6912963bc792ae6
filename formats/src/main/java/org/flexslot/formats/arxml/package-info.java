/** AUTOSAR system descriptions: 3.x and 4.x in, 4.x out. */
@NullMarked
package org.flexslot.formats.arxml;

import org.jspecify.annotations.NullMarked;
