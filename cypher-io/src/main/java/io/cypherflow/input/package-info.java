/** Internal: what the readers of all formats share, from opening a file to splitting it. */
@NullMarked
package io.cypherflow.input;

import org.jspecify.annotations.NullMarked;
