package io.cypherflow.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.PlannerKind;
import io.cypherflow.binder.Binder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.planner.Planner;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.jspecify.annotations.Nullable;

/** Finds what a graph's files may contradict without any one line being wrong. */
public final class Integrity {
  private Integrity() {}

  /** Has the environment's next job fail if two vertices, or two edges, have one id. */
  public static void refuseRepeatedIds(FlinkGraph graph) {
    for (Kind kind : List.of(Kind.VERTEX, Kind.EDGE)) {
      DataSet<byte[]> ids =
          graph
              .scan(
                  new ElementPass.Whole(
                      kind,
                      "Ids",
                      () ->
                          (element, out) ->
                              out.collect(
                                  new ByteSink()
                                      .writeId(element.id(ElementCursor.Id.OWN))
                                      .writeSized(element.label().getBytes(UTF_8))
                                      .toArray())))
              .build();
      Flows.group(
              ids,
              RowKey.range(0, Embeddings.ID_BYTES),
              "Repeated ids",
              () -> (same, out) -> requireOne(same.iterator(), kind))
          .output(new DiscardingOutputFormat<>());
    }
  }

  private static void requireOne(Iterator<byte[]> same, Kind kind) {
    byte[] first = same.next();
    if (same.hasNext()) {
      throw Errors.data(
          "Two "
              + (kind == Kind.VERTEX ? "vertices" : "edges")
              + " have the id "
              + Embeddings.readId(first, 0)
              + ", with the labels `"
              + new ByteSource(first, Embeddings.ID_BYTES).readString()
              + "` and `"
              + new ByteSource(same.next(), Embeddings.ID_BYTES).readString()
              + "`. Queries would repeat their matches. Remove one, or a file that is there twice.");
    }
  }

  /** Looks for edges without an end, with queries, and gives a sentence for each kind. */
  public static List<String> danglingEdges(FlinkGraph graph) {
    List<String> faults = new ArrayList<>();
    // Both ends are trusted to exist, until the pattern asks for their labels.
    for (String end : graph.isVerified() ? List.<String>of() : List.of("source", "target")) {
      String edges = end.equals("source") ? "(v)-[e]->()" : "()-[e]->(v)";
      List<@Nullable Object> found =
          row(
              graph,
              "MATCH "
                  + edges
                  + " WITH e, v WHERE NOT EXISTS { (v:%|!%) } RETURN count(*), min([type(e), id(e)])");
      if (!Long.valueOf(0).equals(found.get(0))) {
        List<@Nullable Object> first = Values.list(found.get(1));
        faults.add(
            "Edges whose "
                + end
                + " is no vertex of the graph: "
                + found.get(0)
                + ". They never match. One is the "
                + first.get(0)
                + " edge "
                + first.get(1)
                + ".");
      }
    }
    return faults;
  }

  private static List<@Nullable Object> row(FlinkGraph graph, String query) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    new Engine(
            graph,
            Binder.Settings.plain(Binder.Purpose.TABLE),
            new Planner.Settings(PlannerKind.RULES, null, true))
        .table(Parser.statement(query))
        .forEach(rows::add);
    return rows.get(0);
  }
}
