/** Internal: writes seeded graphs of any size, for benchmarks and trials. */
@NullMarked
package io.cypherflow.generate;

import org.jspecify.annotations.NullMarked;
