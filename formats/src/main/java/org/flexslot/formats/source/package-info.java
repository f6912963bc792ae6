/** What all readers share: decoding, settings, error collection, and signals as the files state them. */
@NullMarked
package org.flexslot.formats.source;

import org.jspecify.annotations.NullMarked;
