package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.export.ExportedFolders;
import io.cypherflow.export.GraphExport;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.writing.ScriptLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the TCK leaves open, as text in {@code resources/language}. A case is a comment, a {@code
 * query} and its {@code rows} in order, or its {@code error}. A {@code graph} holds until the next.
 * Each case runs from every kind of source.
 */
class LanguageCasesTest {
  @TempDir static Path folder;

  @TestFactory
  Stream<DynamicTest> cases() throws Exception {
    List<DynamicTest> tests = new ArrayList<>();
    Map<String, Map<String, Supplier<LogicalGraph>>> graphs = new HashMap<>();
    for (TextCase text : TextCase.allIn("language")) {
      Map<String, String> fields = text.fields();
      String script = fields.get("graph");
      if (!graphs.containsKey(script)) {
        graphs.put(script, sources(script));
      }
      if (fields.containsKey("query")) {
        graphs
            .get(script)
            .forEach(
                (source, graph) ->
                    tests.add(
                        DynamicTest.dynamicTest(
                            text.title() + " (" + source + ")", () -> check(fields, graph.get()))));
      }
    }
    return tests.stream();
  }

  private static Map<String, Supplier<LogicalGraph>> sources(String script) throws Exception {
    Map<String, Supplier<LogicalGraph>> sources = new LinkedHashMap<>();
    sources.put("script", () -> LogicalGraph.fromScript(script, Flink.COLLECTION.config()));
    sources.put(
        "script on a cluster", () -> LogicalGraph.fromScript(script, Flink.CLUSTER.config()));
    sources.put(
        "data sets", () -> LogicalGraph.fromScript(script, Flink.COLLECTION.config()).verify());
    sources.put(
        "data sets by label",
        () -> byLabel(LogicalGraph.fromScript(script, Flink.COLLECTION.config())));
    for (GraphExport.Target format : GraphExport.Target.values()) {
      String path =
          Files.createTempDirectory(folder, "graph").resolve(format.toString()).toString();
      ExecutionEnvironment environment = new CollectionEnvironment();
      try (PendingOutput output = ExportedFolders.start(Storage.path(path), false, false)) {
        new GraphExport(
                new SplitGraph(environment, ScriptLoader.load(script, "the case")), format, false)
            .write(output.publication());
        environment.execute();
      }
      sources.put(format.toString(), () -> LogicalGraph.read(path, Flink.COLLECTION.config()));
    }
    String store = Stores.write(script, folder);
    sources.put("store", () -> LogicalGraph.read(store, Flink.COLLECTION.config()));
    sources.put("store on a cluster", () -> LogicalGraph.read(store, Flink.CLUSTER.config()));
    return sources;
  }

  private static LogicalGraph byLabel(LogicalGraph graph) {
    return LogicalGraph.indexed(
        byLabel(graph.getVertices()), byLabel(graph.getEdges()), graph.getConfig());
  }

  private static <E extends EPGMElement> Map<String, DataSet<E>> byLabel(DataSet<E> elements) {
    Map<String, DataSet<E>> parts = new HashMap<>();
    for (E element : Jobs.run(elements::collect)) {
      parts.computeIfAbsent(
          element.getLabel(), label -> elements.filter(it -> it.getLabel().equals(label)));
    }
    return parts;
  }

  private static void check(Map<String, String> fields, LogicalGraph graph) {
    String query = fields.get("query");
    if (fields.containsKey("error")) {
      String[] error = fields.get("error").split(": ", 2);
      assertThatThrownBy(() -> Tables.rows(graph, query), query)
          .isInstanceOfSatisfying(
              CypherException.class,
              e -> assertThat(e.kind().title()).as(e.getMessage()).isEqualTo(error[0]))
          .hasMessageContaining(error[1]);
    } else {
      assertThat(Tables.rows(graph, query))
          .as(query)
          .isEqualTo(fields.get("rows").lines().map(String::strip).toList());
    }
  }
}
