/** What FIBEX and ARXML have in common. */
@NullMarked
package org.flexslot.formats.xml;

import org.jspecify.annotations.NullMarked;
