/** Internal: files and folders that only their owner can read. */
@NullMarked
package dev.canvass.runtime.disk;

import org.jspecify.annotations.NullMarked;
