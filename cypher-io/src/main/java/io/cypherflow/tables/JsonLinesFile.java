package io.cypherflow.tables;

import io.cypherflow.files.Compression;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.LineRange;
import io.cypherflow.input.TextLine;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Values;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table with one JSON object on each line, whose keys are its columns. */
public final class JsonLinesFile implements TableFile {
  /** Its columns are those of the lines that start within so many bytes. */
  private static final int SAMPLE = 1 << 20;

  private final InputFile input;
  private final Set<String> columns = new LinkedHashSet<>();
  private boolean complete;

  public JsonLinesFile(InputFile input) {
    this.input = input;
    complete = input.size() <= SAMPLE && !Compression.isCompressed(input.path());
    sample(SAMPLE);
  }

  private void sample(long bytes) {
    Line line = new Line(input);
    new LineRange(input, false, 0, bytes)
        .read(
            line,
            () -> {
              columns.addAll(line.values.keySet());
              Limits.checkColumns(columns.size(), input.name());
            });
  }

  @Override
  public InputFile input() {
    return input;
  }

  @Override
  public List<String> columns() {
    return List.copyOf(columns);
  }

  @Override
  public boolean knowsAllColumns() {
    return complete;
  }

  /** A rare key takes a look at all lines. */
  @Override
  public boolean has(String column) {
    if (!complete && !columns.contains(column)) {
      sample(Long.MAX_VALUE);
      complete = true;
    }
    return columns.contains(column);
  }

  @Override
  public List<Piece> pieces(long size, Filter filter) {
    return LineRange.cut(input, false, size).stream().map(JsonLinesFile::piece).toList();
  }

  private static Piece piece(LineRange range) {
    return consumer -> {
      Line line = new Line(range.input());
      range.read(line, () -> consumer.accept(line));
    };
  }

  private static final class Line extends TextLine implements TableRow {
    private Map<String, @Nullable Object> values = Map.of();

    Line(InputFile input) {
      super(input.path());
    }

    @Override
    protected boolean parse() {
      if (end - start < 100 && text(start, end).isBlank()) {
        return false;
      }
      try {
        Object value = JsonValues.read(bytes, start, end);
        if (!(value instanceof Map)) {
          throw broken("it is no object. JSON Lines has one object on each line");
        }
        values = Values.map(value);
        return true;
      } catch (IllegalArgumentException e) {
        throw broken(e.getMessage() + ". JSON Lines has one whole object on each line, in UTF-8");
      }
    }

    @Override
    public List<String> columns() {
      return List.copyOf(values.keySet());
    }

    @Override
    public @Nullable Object get(String column) {
      Object value = values.get(column);
      String problem = JsonValues.problemIn(value);
      if (problem != null) {
        throw broken("in `" + column + "`, " + problem);
      }
      return value;
    }

    @Override
    public long number() {
      return offset;
    }
  }
}
