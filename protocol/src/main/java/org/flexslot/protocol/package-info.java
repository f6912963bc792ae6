/** What the coordinator and the workers say to each other, and its form on the wire. */
@NullMarked
package org.flexslot.protocol;

import org.jspecify.annotations.NullMarked;
