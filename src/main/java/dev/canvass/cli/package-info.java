/** Internal: the command line. Only this package prints or exits. */
@NullMarked
package dev.canvass.cli;

import org.jspecify.annotations.NullMarked;
