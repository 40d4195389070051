package io.cypherflow;

import java.io.Serializable;
import org.jspecify.annotations.NullMarked;

/**
 * A place in a query's text.
 *
 * @param line the line, from 1
 * @param column the code point in that line, from 1
 */
@NullMarked
public record Position(int line, int column) implements Serializable {}
