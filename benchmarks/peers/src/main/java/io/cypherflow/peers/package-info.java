/**
 * Each peer takes a graph's folder, a workload's text and how often to run it, and prints counts.
 */
@NullMarked
package io.cypherflow.peers;

import org.jspecify.annotations.NullMarked;
