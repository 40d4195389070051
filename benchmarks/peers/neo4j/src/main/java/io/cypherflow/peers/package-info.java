/** Neo4j as the judge of answers. */
@NullMarked
package io.cypherflow.peers;

import org.jspecify.annotations.NullMarked;
