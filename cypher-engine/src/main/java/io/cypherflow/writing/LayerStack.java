package io.cypherflow.writing;

import io.cypherflow.change.ElementImage;
import io.cypherflow.files.Storage;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.HeapLayer;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.KeyPushdown;
import io.cypherflow.overlay.Layer;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.scan.Selection;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * A source with the changes of a session over it. Small steps go into the heap layer on top. A
 * large one stays in its files, and a new heap layer starts above it.
 */
final class LayerStack {
  private final long maxHeld;

  private final GraphSource source;
  private final @Nullable GraphStatistics statistics;

  /** Each step has a heap layer below it, and there is one more on top. */
  private final List<StepLayer> steps = new ArrayList<>();

  private final List<HeapLayer> heaps = new ArrayList<>(List.of(new HeapLayer()));
  private int committed;
  private boolean isBare = true;

  LayerStack(GraphSource source, @Nullable GraphStatistics statistics, long maxHeld) {
    this.maxHeld = maxHeld;
    this.source = source;
    this.statistics = statistics;
  }

  GraphSource source() {
    return source;
  }

  HeapLayer top() {
    return heaps.get(steps.size());
  }

  int depth() {
    return steps.size();
  }

  private long held() {
    return heaps.stream().mapToLong(HeapLayer::bytes).sum();
  }

  /** What a scan may have to read without the help of an index. */
  long unindexedBytes() {
    return (long) (source.bytes() + steps.stream().mapToDouble(StepLayer::bytes).sum());
  }

  /** With {@code unbounded}, the heap takes any step that has reached the client. */
  void add(StepLayer step, boolean unbounded) {
    isBare = false;
    if (step.output() instanceof HeldOutput held
        && (unbounded || held() + step.bytes() <= maxHeld)) {
      top().add(step, held);
    } else {
      steps.add(step);
      heaps.add(new HeapLayer());
    }
  }

  /** Whether it is certain that no element has such labels. */
  boolean lacks(Kind kind, Labels labels) {
    Selection wanted =
        new LabelPass(
            kind, label -> labels.test(kind, label), true, "", task -> (element, out) -> {});
    return heaps.stream().noneMatch(heap -> heap.mayHave(wanted))
        && steps.stream().noneMatch(step -> step.concerns(wanted))
        && source.impliedVertices(1) == null
        && source.splits(wanted, 1).isEmpty();
  }

  boolean keeps(StepOutput output) {
    return steps.stream().anyMatch(step -> step.output().equals(output));
  }

  /** Deletes the files of the steps from this depth on. */
  void deleteFiles(int from) {
    for (StepLayer step : steps.subList(from, steps.size())) {
      if (step.output() instanceof SpooledOutput spool) {
        Storage.delete(spool.folder());
      }
    }
  }

  /** Null if they are too many to be on the heap. */
  @Nullable Stream<ElementImage> uncommitted() {
    return committed < steps.size() ? null : top().uncommitted();
  }

  void commit() {
    heaps.forEach(HeapLayer::commit);
    committed = steps.size();
  }

  void rollBack() {
    steps.subList(committed, steps.size()).clear();
    heaps.subList(committed + 1, heaps.size()).clear();
    top().rollBack();
  }

  /** Gives what {@link #endSavepoint} takes. */
  int setSavepoint() {
    top().setSavepoint();
    return depth();
  }

  /** With {@code undone}, all that was committed since the savepoint is taken back. */
  void endSavepoint(int depth, boolean undone) {
    heaps.get(depth).endSavepoint(undone);
    if (undone) {
      deleteFiles(depth);
      committed = depth;
      rollBack();
    }
  }

  ChangedGraph graph(
      ExecutionEnvironment environment, KeyPushdown pushdown, List<Constraint> constraints) {
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; !isBare && i < heaps.size(); i++) {
      layers.add(heaps.get(i).view(pushdown));
      if (i < steps.size()) {
        layers.add(steps.get(i));
      }
    }
    // Statistics of nine tenths of a graph still serve better than none.
    boolean outdated = held() + unindexedBytes() - source.bytes() > source.bytes() / 10;
    return new ChangedGraph(
        new SplitGraph(environment, source),
        layers,
        2 * committed,
        constraints,
        outdated ? null : statistics);
  }
}
