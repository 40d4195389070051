package io.cypherflow.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * One label's file in a generated graph, whose values need no unescaping. A property is {@code
 * key:type}.
 */
record LabelFile(boolean isEdge, String label, Path path, List<String> properties) {
  static List<LabelFile> of(String graph) throws IOException {
    List<LabelFile> files = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of(graph, "metadata.csv"))) {
      String[] fields = line.split(";", -1);
      if (!fields[0].equals("g")) {
        boolean isEdge = fields[0].equals("e");
        Path path =
            Path.of(
                graph,
                isEdge ? "edges" : "vertices",
                fields[1].toLowerCase(Locale.ROOT),
                "data.csv");
        List<String> properties =
            Arrays.stream(fields[2].split(",", -1)).filter(column -> !column.isEmpty()).toList();
        files.add(new LabelFile(isEdge, fields[1], path, properties));
      }
    }
    return files;
  }

  List<String> columns() {
    return isEdge
        ? List.of("id", "graphs", "src", "dst", "label", "properties")
        : List.of("id", "graphs", "label", "properties");
  }
}
