/** Internal: chains in the files of other samplers. */
@NullMarked
package dev.canvass.peers;

import org.jspecify.annotations.NullMarked;
