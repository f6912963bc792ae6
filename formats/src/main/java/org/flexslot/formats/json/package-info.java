/** schedule.json, and JSON for the other outputs. */
@NullMarked
package org.flexslot.formats.json;

import org.jspecify.annotations.NullMarked;
