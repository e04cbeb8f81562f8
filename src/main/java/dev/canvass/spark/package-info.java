/** Internal: workers on Apache Spark, which is found when it is asked for. */
@NullMarked
package dev.canvass.spark;

import org.jspecify.annotations.NullMarked;
