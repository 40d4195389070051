package io.cypherflow.results;

import io.cypherflow.CypherException;
import io.cypherflow.engine.RowReceiver;
import io.cypherflow.plan.PlanTree;
import java.io.IOException;
import java.util.List;

/** Writes the results of statements, one after the other. */
public interface ResultWriter extends RowReceiver {
  /** Says which statement the next result belongs to. */
  default void statement(String text) {}

  /** Writes what {@code EXPLAIN} gives. */
  default void plan(PlanTree.Explanation plan) throws IOException {
    start(List.of("plan"));
    row(List.of(plan.text()));
    end();
  }

  /** Marks a failed statement, in a format that has a place for that. */
  default void error(CypherException failure) throws IOException {}

  /** Called after the last statement. */
  default void finish() throws IOException {}
}
