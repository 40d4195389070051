package io.cypherflow.results;

import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RFC 4180. Null is an empty field, and the empty string is {@code ""}. */
public record CsvWriter(Writer out) implements ResultWriter {
  @Override
  public void start(List<String> columns) throws IOException {
    row(new ArrayList<>(columns));
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    for (int i = 0; i < values.size(); i++) {
      Object value = values.get(i);
      out.write(i == 0 ? "" : ",");
      out.write(
          value == null ? "" : quote(value instanceof String text ? text : Literals.of(value)));
    }
    out.write('\n');
  }

  private static String quote(String text) {
    boolean plain =
        !text.isEmpty()
            && text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  @Override
  public void end() throws IOException {
    out.flush();
  }
}
