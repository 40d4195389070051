package io.cypherflow.physical;

import io.cypherflow.query.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The dataflow of a table.
 *
 * @param outputs where its rows hold each column of the result
 * @param order what the rows are sorted by as they are delivered, if anything
 */
public record TablePlan(Physical root, Layout layout, List<Column> outputs, @Nullable Key order) {}
