package io.cypherflow.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * One file that {@link ParquetMaker} has written, such as {@code Person} or {@code
 * likes_Person_Post}.
 */
record ParquetTable(String name, Path path) {
  static List<ParquetTable> in(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      return files
          .sorted()
          .map(
              file -> new ParquetTable(file.getFileName().toString().replace(".parquet", ""), file))
          .toList();
    }
  }

  /** A vertex's label, or an edge's type and the labels of its ends. */
  List<String> labels() {
    return List.of(name.split("_", -1));
  }

  boolean isEdge() {
    return labels().size() > 1;
  }
}
