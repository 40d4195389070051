package io.cypherflow.files;

import io.cypherflow.kernel.PerTask;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A UTF-8 file with one element on each line.
 *
 * @param hasHeader whether the first line names the columns
 */
public record LineFile(InputFile input, boolean hasHeader, PerTask<LineCursor> cursor)
    implements DataFile {

  @Override
  public List<Split> split(long step) {
    if (Compression.isCompressed(input.path())) {
      return List.of(piece(0, Long.MAX_VALUE));
    }
    return LongStream.iterate(0, from -> from < input.size(), from -> from + step)
        .mapToObj(from -> piece(from, from + step))
        .toList();
  }

  private Split piece(long from, long to) {
    return consumer -> {
      LineCursor line = cursor.create();
      try (LineReader reader = new LineReader(this, from, to)) {
        while (reader.next(line)) {
          consumer.accept(line);
        }
      } catch (IOException e) {
        throw Errors.data("Cannot read " + input.name(), e);
      }
    };
  }
}
