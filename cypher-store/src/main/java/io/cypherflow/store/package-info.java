/** Internal: opens a store, and publishes its versions. */
@NullMarked
package io.cypherflow.store;

import org.jspecify.annotations.NullMarked;
