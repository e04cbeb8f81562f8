/** Internal: chains in the files of other samplers. */
@NullMarked
package dev.canvass.data.peers;

import org.jspecify.annotations.NullMarked;
