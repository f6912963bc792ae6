/** Studies that solve many problems: the paper's comparisons, and design advice. */
@NullMarked
package org.flexslot.cli.study;

import org.jspecify.annotations.NullMarked;
