package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.query.Clause;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.scan.Selection;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.syntax.Labels;
import io.cypherflow.update.FieldUse;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A session's graph at one moment. It never changes, so a rollback only takes an earlier one.
 *
 * @param layers the steps that a {@link Flusher} has not made a part of the source yet
 * @param settled how many of those belong to statements that have ended
 * @param stored the statistics beside a source that has none of its own
 */
public record GraphState(
    GraphSource source,
    List<StepLayer> layers,
    int settled,
    List<Constraint> constraints,
    @Nullable GraphStatistics stored) {

  GraphState with(StepLayer layer) {
    return new GraphState(
        source,
        Stream.concat(layers.stream(), Stream.of(layer)).toList(),
        settled,
        constraints,
        stored);
  }

  static GraphState of(GraphSource source, @Nullable GraphStatistics stored) {
    return new GraphState(source, List.of(), 0, source.constraints(), stored);
  }

  /** The graph as it was before the running statement. */
  GraphState withoutRunning() {
    return new GraphState(source, layers.subList(0, settled), settled, constraints, stored);
  }

  /** The same graph, all of which a store has. */
  GraphState in(StoreGraph store) {
    return new GraphState(store, List.of(), 0, constraints, null);
  }

  /**
   * Whether its layers only add edges to a store, of types that some clauses do not read. A loader
   * merges one type after the other, and would else write a delta between each two.
   */
  boolean areLayersHiddenFrom(List<Clause> clauses) {
    return source instanceof StoreGraph
        && layers.stream()
            .allMatch(
                layer ->
                    !(layer.step() instanceof WriteStep.Edit)
                        && layer.summary() != null
                        && requireNonNull(layer.summary()).labels(Kind.VERTEX).isEmpty()
                        && requireNonNull(layer.summary()).labels(Kind.EDGE).keySet().stream()
                            .noneMatch(type -> FieldUse.mayReadEdges(clauses, type)));
  }

  /** The graph as a statement leaves it. */
  GraphState settle(List<Constraint> others) {
    return new GraphState(source, layers, layers.size(), others, stored);
  }

  /** What a scan may have to read. */
  long bytes() {
    return (long) (source.bytes() + layers.stream().mapToDouble(StepLayer::bytes).sum());
  }

  /** Whether it is certain that no element has such labels. */
  boolean lacks(Kind kind, Labels labels) {
    Selection wanted =
        new LabelPass(
            kind, label -> labels.test(kind, label), true, "", task -> (element, out) -> {});
    return layers.stream().noneMatch(layer -> layer.concerns(wanted))
        && source.impliedVertices(1) == null
        && source.splits(wanted, 1).isEmpty();
  }

  /** The scratch folders that it reads. */
  Stream<Path> folders() {
    return Stream.concat(
        source instanceof StoreGraph store ? store.scratchFolders() : Stream.of(),
        layers.stream()
            .flatMap(
                it ->
                    it.output() instanceof SpooledOutput spool
                        ? Stream.of(spool.folder())
                        : Stream.of()));
  }

  ChangedGraph graph(ExecutionEnvironment environment) {
    // Statistics of nine tenths of a graph still serve better than none.
    boolean outdated = bytes() - source.bytes() > source.bytes() / 10;
    return new ChangedGraph(
        new SplitGraph(environment, source),
        List.copyOf(layers),
        settled,
        constraints,
        outdated ? null : stored != null ? stored : source.statistics());
  }
}
