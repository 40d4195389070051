package io.cypherflow.results;

import io.cypherflow.CypherException;
import io.cypherflow.engine.RowReceiver;
import io.cypherflow.engine.TableResult;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.writing.Change;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the results of statements, one after the other. */
public interface ResultWriter extends RowReceiver, AutoCloseable {
  /** Says which statement the next result belongs to. */
  default void statement(String text) {}

  /**
   * Runs a table's job and writes its rows. Takes a new folder that the cluster shares, if there is
   * one.
   */
  default void table(TableResult table, org.apache.flink.core.fs.@Nullable Path shared)
      throws IOException {
    table.write(this, shared);
  }

  /** Writes what {@code EXPLAIN} gives. */
  default void plan(PlanTree.Explanation plan) throws IOException {
    start(List.of("plan"));
    row(List.of(plan.text()));
    end();
  }

  /** Marks a statement that returns nothing, in a format that has a place for that. */
  default void nothing() throws IOException {}

  /** Follows a statement's result. Takes its warnings, and its counts if it writes. */
  default void outcome(List<String> warnings, @Nullable Map<Change, Long> changes)
      throws IOException {}

  /** Marks a failed statement, in a format that has a place for that. */
  default void error(CypherException failure) throws IOException {}

  /** Called after the last statement. */
  default void finish() throws IOException {}

  /** Frees what it holds, and leaves its stream open. */
  @Override
  default void close() {}
}
