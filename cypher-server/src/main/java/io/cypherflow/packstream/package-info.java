/** PackStream, the encoding of values in Bolt's messages. */
@NullMarked
package io.cypherflow.packstream;

import org.jspecify.annotations.NullMarked;
