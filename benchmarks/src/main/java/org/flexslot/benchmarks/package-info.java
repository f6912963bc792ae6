/** Measurements of kernels and whole processes. Nothing here is part of the product. */
@NullMarked
package org.flexslot.benchmarks;

import org.jspecify.annotations.NullMarked;
