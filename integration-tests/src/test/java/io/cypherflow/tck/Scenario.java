package io.cypherflow.tck;

import io.cucumber.gherkin.GherkinParser;
import io.cucumber.messages.types.Envelope;
import io.cucumber.messages.types.PickleStep;
import io.cucumber.messages.types.PickleTableCell;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One scenario of the openCypher TCK, with its outline expanded. */
record Scenario(
    String name,
    String setUp,
    List<List<String>> parameters,
    Map<String, List<List<String>>> procedures,
    String query,
    String outcome,
    List<List<String>> table,
    Map<String, Integer> sideEffects,
    Scenario control) {
  private static final Pattern WRITES =
      Pattern.compile("(?i)(?<![.:\\w])(CREATE|MERGE|DELETE|SET|REMOVE|FOREACH)\\b");
  private static final Pattern PROCEDURE = Pattern.compile("there exists a procedure (.*?) ?:");
  private static final Pattern NAMED_GRAPH = Pattern.compile("the (\\S+) graph");

  Map<String, Object> parameterValues() {
    Map<String, Object> values = new HashMap<>();
    parameters.forEach(row -> values.put(row.get(0), TckValues.parse(row.get(1))));
    return values;
  }

  boolean writes() {
    return WRITES.matcher(query.replaceAll("'[^']*'", "")).find();
  }

  static List<Scenario> all() throws Exception {
    List<Scenario> scenarios = new ArrayList<>();
    GherkinParser gherkin =
        GherkinParser.builder().includeSource(false).includeGherkinDocument(false).build();
    try (FileSystem jar =
            FileSystems.newFileSystem(
                Scenario.class.getResource("/graphs/binary-tree-1").toURI(), Map.of());
        Stream<Path> files = Files.walk(jar.getPath("/features"))) {
      for (Path file :
          files.filter(path -> path.toString().endsWith(".feature")).sorted().toList()) {
        Map<String, Integer> seen = new HashMap<>();
        for (Envelope envelope :
            gherkin.parse(file.toString(), Files.readAllBytes(file)).toList()) {
          var pickle =
              envelope
                  .getPickle()
                  .orElseThrow(() -> new IllegalStateException(envelope.toString()));
          String number =
              file.getFileName().toString().replace(".feature", " ")
                  + pickle.getName().replaceAll("].*", "]");
          scenarios.add(
              read(number + " #" + seen.merge(number, 1, Integer::sum), pickle.getSteps(), jar));
        }
      }
    }

    return scenarios;
  }

  private static Scenario read(String name, List<PickleStep> steps, FileSystem jar)
      throws IOException {
    StringBuilder setUp = new StringBuilder();
    List<List<String>> parameters = List.of();
    Map<String, List<List<String>>> procedures = new HashMap<>();
    for (int i = 0; i < steps.size(); i++) {
      PickleStep step = steps.get(i);
      Matcher graph = NAMED_GRAPH.matcher(step.getText());
      Matcher procedure = PROCEDURE.matcher(step.getText());
      if (procedure.matches()) {
        procedures.put(procedure.group(1), table(step));
      } else if (graph.matches()) {
        setUp
            .append(
                Files.readString(
                    jar.getPath("/graphs", graph.group(1), graph.group(1) + ".cypher")))
            .append("\n;");
      } else if (step.getText().startsWith("having executed")) {
        setUp.append(text(step)).append("\n;");
      } else if (step.getText().startsWith("parameter")) {
        parameters = table(step);
      } else if (step.getText().matches("executing (control )?query.*")) {
        PickleStep then = steps.get(i + 1);
        List<PickleStep> rest = steps.subList(i + 2, steps.size());
        Map<String, Integer> effects = new HashMap<>();
        rest.stream()
            .filter(it -> it.getText().startsWith("the side effects should be"))
            .flatMap(it -> table(it).stream())
            .forEach(row -> effects.put(row.get(0), Integer.valueOf(row.get(1))));
        boolean controlled =
            rest.stream().anyMatch(it -> it.getText().startsWith("executing control query"));
        return new Scenario(
            name,
            setUp.toString(),
            parameters,
            procedures,
            text(step),
            then.getText(),
            table(then),
            effects,
            controlled ? read(name, rest, jar) : null);
      }
    }
    throw new IllegalStateException(name + " has no query");
  }

  private static String text(PickleStep step) {
    return step.getArgument().orElseThrow().getDocString().orElseThrow().getContent();
  }

  private static List<List<String>> table(PickleStep step) {
    return step.getArgument().flatMap(argument -> argument.getDataTable()).stream()
        .flatMap(table -> table.getRows().stream())
        .map(row -> row.getCells().stream().map(PickleTableCell::getValue).toList())
        .toList();
  }
}
