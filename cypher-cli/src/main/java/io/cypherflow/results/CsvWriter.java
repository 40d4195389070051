package io.cypherflow.results;

import io.cypherflow.engine.RowFormats;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes tables as {@link RowFormats#csv}. */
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
    return RowFormats.csv(guardsFormulas);
  }

  @Override
  public void formatted(String rows) throws IOException {
    out.write(rows);
  }

  @Override
  public void end() throws IOException {
    out.flush();
  }
}
