/** The public Java API of flexslot. Programs written against this package keep working in later releases; every other package is internal. */
@NullMarked
package org.flexslot.api;

import org.jspecify.annotations.NullMarked;
