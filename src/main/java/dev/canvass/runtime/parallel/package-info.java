/** Internal: the machine's resources: threads, the heap, and progress. */
@NullMarked
package dev.canvass.runtime.parallel;

import org.jspecify.annotations.NullMarked;
