package io.cypherflow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A paragraph of a file of cases: a comment, and then fields. A {@code graph} holds until the next.
 */
record TextCase(String title, Map<String, String> fields) {
  private static final Pattern FIELD =
      Pattern.compile("(?m)^(graph|write|query|rows|error):(.*(?:\\n .*)*)");

  /** Takes a folder among the tests' resources. */
  static List<TextCase> allIn(String folder) throws IOException {
    List<TextCase> cases = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/test/resources", folder))) {
      for (Path file : files.sorted().toList()) {
        String graph = "";
        for (String text : Files.readString(file).replace("\r", "").split("\n\n")) {
          Map<String, String> fields = new HashMap<>(Map.of("graph", graph));
          FIELD.matcher(text).results().forEach(it -> fields.put(it.group(1), it.group(2).strip()));
          graph = fields.get("graph");
          cases.add(
              new TextCase(
                  file.getFileName() + " " + text.lines().findFirst().orElseThrow(), fields));
        }
      }
    }
    return cases;
  }
}
