package io.cypherflow.engine;

import java.io.IOException;
import java.io.Serializable;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the rows of a table, once its job has succeeded. */
public interface RowReceiver {
  void start(List<String> columns) throws IOException;

  void row(List<@Nullable Object> values) throws IOException;

  void end() throws IOException;

  /** Turns a row into text that depends on no other row. */
  interface RowFormat extends Serializable {
    /** Gives what writes rows to the text. */
    Consumer<List<@Nullable Object>> open(Writer text);
  }

  /**
   * If there is one, a job's tasks may format the rows in parallel and give them to {@link
   * #formatted}.
   */
  default @Nullable RowFormat format() {
    return null;
  }

  default void formatted(String rows) throws IOException {
    throw new UnsupportedOperationException("There is no row format");
  }
}
