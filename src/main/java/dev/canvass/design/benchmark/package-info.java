/** Internal: draws that are adjusted to add up to given figures. */
@NullMarked
package dev.canvass.design.benchmark;

import org.jspecify.annotations.NullMarked;
