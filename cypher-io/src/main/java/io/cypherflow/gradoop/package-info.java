/** Internal: Gradoop's CSV format, plain and indexed. */
@NullMarked
package io.cypherflow.gradoop;

import org.jspecify.annotations.NullMarked;
