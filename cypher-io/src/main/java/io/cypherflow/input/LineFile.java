package io.cypherflow.input;

import io.cypherflow.kernel.PerTask;
import io.cypherflow.scan.Split;
import java.io.Serializable;
import java.util.List;

/**
 * A UTF-8 file with one element on each line.
 *
 * @param hasHeader whether the first line names the columns
 */
public record LineFile(InputFile input, boolean hasHeader, PerTask<LineCursor> cursor)
    implements DataFile, Serializable {

  @Override
  public List<Split> split(long step) {
    return LineRange.cut(input, hasHeader, step).stream().map(this::piece).toList();
  }

  private Split piece(LineRange range) {
    return consumer -> {
      LineCursor line = cursor.create();
      range.read(line, () -> consumer.accept(line));
    };
  }
}
