package io.cypherflow.engine;

import io.cypherflow.binder.ProcedureCatalog;
import io.cypherflow.functions.ProcedureHelpers;
import io.cypherflow.query.Procedure;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.values.Kind;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the procedures that count a graph from its statistics, where those are exact. */
final class KnownCounts {
  private KnownCounts() {}

  /**
   * Only a store without deltas has counted what it holds. Others' statistics may be estimates, or
   * old.
   */
  static List<Procedure> of(FlinkGraph graph) {
    StoreGraph store = StoreGraph.behind(graph);
    if (store == null || store.deltas() > 0 || store.hasMarks()) {
      return List.of();
    }
    GraphStatistics counts = store.statistics();
    boolean hasDanglingEdges =
        counts.connections().stream().mapToLong(GraphStatistics.Connection::count).sum()
            != counts.edgeCount();
    if (hasDanglingEdges
        || counts.vertices().keySet().stream().map(KnownCounts::labels).distinct().count()
            < counts.vertices().size()) {
      return List.of();
    }
    List<Procedure> known = new ArrayList<>();
    known.add(
        ProcedureCatalog.answered(
            "db.schema.connectionCounts",
            counts.connections().stream()
                .map(it -> List.of(labels(it.source()), it.edge(), labels(it.target()), it.count()))
                .toList()));
    keyRows(counts.vertices(), KnownCounts::labels)
        .ifPresent(rows -> known.add(ProcedureCatalog.answered("db.schema.vertexCounts", rows)));
    keyRows(counts.edges(), type -> type)
        .ifPresent(rows -> known.add(ProcedureCatalog.answered("db.schema.edgeCounts", rows)));
    return known;
  }

  private static List<String> labels(String label) {
    return Values.labels(label).stream().sorted(OrderKey::compare).toList();
  }

  /** Empty if a type is not known exactly, as that of a list's items never is. */
  private static Optional<List<List<@Nullable Object>>> keyRows(
      Map<String, GraphStatistics.LabelStatistics> all, Function<String, Object> naming) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Map.Entry<String, GraphStatistics.LabelStatistics> entry : all.entrySet()) {
      Object name = naming.apply(entry.getKey());
      GraphStatistics.LabelStatistics label = entry.getValue();
      if (label.properties().isEmpty()) {
        rows.add(Arrays.asList(name, label.count(), null, null, 0L));
      }
      for (Map.Entry<String, GraphStatistics.PropertyStatistics> key :
          label.properties().entrySet()) {
        List<String> titles = key.getValue().types();
        List<String> types =
            Stream.of(Kind.values())
                .filter(kind -> kind != Kind.LIST && titles.contains(kind.title()))
                .map(ProcedureHelpers::storedName)
                .sorted()
                .toList();
        if (types.isEmpty() || types.size() < titles.size()) {
          return Optional.empty();
        }
        rows.add(Arrays.asList(name, label.count(), key.getKey(), types, key.getValue().count()));
      }
    }
    return Optional.of(rows);
  }
}
