package io.cypherflow.plan;

import io.cypherflow.query.Column;
import java.io.Serializable;

/**
 * Only so many rows are wanted, which come first by this column, and perhaps by others after it.
 */
public record Cutoff(Column key, boolean descending, long rows) implements Serializable {}
