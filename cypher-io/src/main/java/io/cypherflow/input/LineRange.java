package io.cypherflow.input;

import io.cypherflow.files.Compression;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.LongStream;

/** The lines that start between two offsets of a UTF-8 file. */
public record LineRange(InputFile input, boolean hasHeader, long from, long to)
    implements Serializable {
  public static List<LineRange> cut(InputFile input, boolean hasHeader, long step) {
    if (Compression.isCompressed(input.path())) {
      return List.of(new LineRange(input, hasHeader, 0, Long.MAX_VALUE));
    }
    return LongStream.iterate(0, from -> from < input.size(), from -> from + step)
        .mapToObj(from -> new LineRange(input, hasHeader, from, from + step))
        .toList();
  }

  /** Runs the action each time that the line has moved to one with content. */
  public void read(TextLine line, Runnable action) {
    try (LineReader reader = new LineReader(this)) {
      while (reader.next(line)) {
        action.run();
      }
    } catch (IOException e) {
      throw Errors.data("Cannot read " + input.name(), e);
    }
  }
}
