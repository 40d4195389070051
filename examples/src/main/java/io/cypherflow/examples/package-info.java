/** Short programs that use the API. A test runs each. */
@NullMarked
package io.cypherflow.examples;

import org.jspecify.annotations.NullMarked;
