/** Internal: users' tables as rows of typed values, whatever their format. */
@NullMarked
package io.cypherflow.tables;

import org.jspecify.annotations.NullMarked;
