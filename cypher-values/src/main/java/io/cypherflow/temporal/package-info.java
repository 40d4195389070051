/** Internal: builds, parses, truncates and takes apart dates and times. */
@NullMarked
package io.cypherflow.temporal;

import org.jspecify.annotations.NullMarked;
