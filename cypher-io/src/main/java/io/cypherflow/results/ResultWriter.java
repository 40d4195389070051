package io.cypherflow.results;

import io.cypherflow.CypherException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the results of statements, one after the other. */
public interface ResultWriter {
  void start(List<String> columns) throws IOException;

  void row(List<@Nullable Object> values) throws IOException;

  void end() throws IOException;

  /** Writes what {@code EXPLAIN} gives. */
  default void plan(String text) throws IOException {
    start(List.of("plan"));
    row(List.of(text));
    end();
  }

  /** Marks a failed statement, in a format that has a place for that. */
  default void error(CypherException failure) throws IOException {}
}
