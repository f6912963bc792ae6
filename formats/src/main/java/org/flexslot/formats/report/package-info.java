/** A result in words and pictures. */
@NullMarked
package org.flexslot.formats.report;

import org.jspecify.annotations.NullMarked;
