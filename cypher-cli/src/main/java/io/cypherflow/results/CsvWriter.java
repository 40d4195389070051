package io.cypherflow.results;

import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RFC 4180. Null is an empty field, and the empty string is {@code ""}.
 *
 * @param guardsFormulas whether a string that a spreadsheet would run gets a leading apostrophe
 */
public record CsvWriter(Writer out, boolean guardsFormulas) implements ResultWriter {
  @Override
  public void start(List<String> columns) {
    row(new ArrayList<>(columns));
  }

  @Override
  public void row(List<@Nullable Object> values) {
    format().open(out).accept(values);
  }

  @Override
  public RowFormat format() {
    boolean guards = guardsFormulas;
    return text -> {
      de.siegmar.fastcsv.writer.CsvWriter csv =
          de.siegmar.fastcsv.writer.CsvWriter.builder()
              .bufferSize(0)
              .lineDelimiter(LineDelimiter.LF)
              .quoteStrategy(QuoteStrategies.EMPTY)
              .build(text);
      return values -> {
        @Nullable String[] fields = new String[values.size()];
        Arrays.setAll(fields, i -> field(values.get(i), guards));
        csv.writeRecord(fields);
      };
    };
  }

  @Override
  public void formatted(String rows) throws IOException {
    out.write(rows);
  }

  private static @Nullable String field(@Nullable Object value, boolean guards) {
    if (value instanceof String string) {
      return guards && isFormula(string) ? "'" + string : string;
    }
    return value == null ? null : Literals.of(value);
  }

  private static boolean isFormula(String text) {
    String start = text.stripLeading();
    return !start.isEmpty()
        && ("=+-@".indexOf(start.charAt(0)) >= 0 || "\t\r".indexOf(text.charAt(0)) >= 0);
  }

  @Override
  public void end() throws IOException {
    out.flush();
  }
}
