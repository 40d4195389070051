package io.cypherflow.results;

import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RFC 4180. Null is an empty field, and the empty string is {@code ""}.
 *
 * @param guardsFormulas whether a string that a spreadsheet would run gets a leading apostrophe
 */
public record CsvWriter(Writer out, boolean guardsFormulas) implements ResultWriter {
  @Override
  public void start(List<String> columns) throws IOException {
    row(new ArrayList<>(columns));
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    StringBuilder line = new StringBuilder();
    append(values, line, guardsFormulas);
    out.append(line);
  }

  @Override
  public RowFormat format() {
    boolean guards = guardsFormulas;
    return (values, text) -> append(values, text, guards);
  }

  @Override
  public void formatted(String rows) throws IOException {
    out.write(rows);
  }

  private static void append(List<@Nullable Object> values, StringBuilder text, boolean guards) {
    for (int i = 0; i < values.size(); i++) {
      Object value = values.get(i);
      if (i > 0) {
        text.append(',');
      }
      if (value instanceof String string) {
        text.append(quote(guards && isFormula(string) ? "'" + string : string));
      } else if (value != null) {
        text.append(quote(Literals.of(value)));
      }
    }
    text.append('\n');
  }

  private static boolean isFormula(String text) {
    String start = text.stripLeading();
    return !start.isEmpty()
        && ("=+-@".indexOf(start.charAt(0)) >= 0 || "\t\r".indexOf(text.charAt(0)) >= 0);
  }

  private static String quote(String text) {
    boolean plain = !text.isEmpty();
    for (int i = 0; plain && i < text.length(); i++) {
      char c = text.charAt(i);
      plain = c > ',' || (c != ',' && c != '"' && c != '\n' && c != '\r');
    }
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  @Override
  public void end() throws IOException {
    out.flush();
  }
}
