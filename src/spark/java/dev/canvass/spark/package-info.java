/** Internal: workers on Apache Spark, in a jar of their own that only the Maven profile builds. */
@NullMarked
package dev.canvass.spark;

import org.jspecify.annotations.NullMarked;
