package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one run of the command line gives. */
record Outcome(int status, String out, String err) {
  static Outcome of(String input, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        new Main(new ByteArrayInputStream(input.getBytes(UTF_8)), out, new PrintWriter(err), false)
            .run(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  static Outcome ok(Object... arguments) {
    Outcome outcome = of("", arguments);
    assertThat(outcome.status).as(outcome.err).isZero();
    return outcome;
  }

  /** The rows of a query, each as Cypher's literals with commas between. */
  static List<String> rows(Object graph, String query, Object... options) {
    return ok(Stream.concat(Stream.of("query", "--graph", graph, query), Stream.of(options))
            .toArray())
        .out
        .lines()
        .filter(line -> line.startsWith("| "))
        .skip(1)
        .map(line -> line.substring(1, line.length() - 1).strip().replaceAll(" +\\| ", ", "))
        .toList();
  }

  /** What a command that must fail says. */
  static String failure(Object... arguments) {
    Outcome outcome = of("", arguments);
    assertThat(outcome.status).as(outcome.out + outcome.err).isNotZero();
    return outcome.err;
  }
}
