package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import java.util.List;
import java.util.stream.Collectors;

/** Checks for the JVM options that Flink and Gradoop need, whose lack they report obscurely. */
public final class OpenPackages {
  private static final List<String> NEEDED =
      List.of("java.util", "java.lang", "java.time", "java.nio");

  private OpenPackages() {}

  public static void require() {
    String missing =
        NEEDED.stream()
            .filter(name -> !Object.class.getModule().isOpen(name, OpenPackages.class.getModule()))
            .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
            .collect(Collectors.joining(" "));
    if (!missing.isEmpty()) {
      throw new CypherException(
          ErrorKind.EXECUTION_ERROR,
          "Flink and Gradoop need these options on the java command: " + missing);
    }
  }
}
