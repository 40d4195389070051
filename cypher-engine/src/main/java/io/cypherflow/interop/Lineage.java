package io.cypherflow.interop;

import io.cypherflow.flow.Flows;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.values.Constraint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.SingleInputOperator;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.jspecify.annotations.Nullable;

/**
 * Where a program's graph comes from: which versions of stores it was read from or saved as, which
 * constraints it had, and how it spelled its keys. A save needs that to notice another writer.
 *
 * <p>Gradoop's operators know nothing of this, and only pass data sets on. So a graph's data sets
 * are {@link #mark marked} with its lineage, and {@link #of} finds the marks again by walking up a
 * dataflow. A mark is no operator of the job.
 *
 * <pre>
 * read version 1 -> update -> saved as version 2 -> subgraph     a save must follow version 2
 *                -> another update                               a save must follow version 1
 * </pre>
 */
public final class Lineage {
  private final List<Lineage> parents;
  private final List<Constraint> constraints;
  private final boolean checked;
  private final KeySpelling keySpelling;
  private Hints hints;

  /** The version that was read, if any, and then each that a save has tried to write. */
  private final List<Snapshot> versions = new CopyOnWriteArrayList<>();

  private final int reads;

  /**
   * What helps to run a graph's queries, and may be wrong.
   *
   * @param small whether all its sources are known to be
   * @param updates how many statements have led to it
   */
  public record Hints(@Nullable GraphStatistics statistics, boolean small, int updates) {
    public static final Hints NONE = new Hints(null, false, 0);

    /** Of a graph that is made of two. The larger one says more about it. */
    Hints and(Hints other) {
      return new Hints(
          statistics == null || other.statistics == null
              ? null
              : statistics.edgeCount() >= other.statistics.edgeCount()
                  ? statistics
                  : other.statistics,
          small && other.small,
          Math.max(updates, other.updates));
    }
  }

  private Lineage(
      List<Lineage> parents,
      List<Constraint> constraints,
      boolean checked,
      KeySpelling keySpelling,
      List<Snapshot> read) {
    this.keySpelling = keySpelling;
    hints = parents.stream().map(Lineage::hints).reduce(Hints::and).orElse(Hints.NONE);
    this.parents = parents;
    this.constraints = constraints;
    this.checked = checked;
    versions.addAll(read);
    reads = read.size();
  }

  /** That of a graph as it is read. */
  public static Lineage of(GraphSource source) {
    return new Lineage(
        List.of(),
        source.constraints(),
        true,
        source.keySpelling(),
        Stream.ofNullable(source instanceof StoreGraph store ? store.base() : null).toList());
  }

  /** That of whatever operators have made of marked data sets. They may have broken constraints. */
  public static Lineage of(Collection<? extends DataSet<?>> data) {
    Set<Lineage> found = new LinkedHashSet<>();
    Set<DataSet<?>> seen = new HashSet<>(data);
    for (Deque<DataSet<?>> open = new ArrayDeque<>(data); !open.isEmpty(); ) {
      DataSet<?> next = open.remove();
      if (next instanceof Mark<?> mark) {
        found.add(mark.lineage);
      } else {
        Flows.inputsOf(next).stream().filter(seen::add).forEach(open::add);
      }
    }
    return new Lineage(
        List.copyOf(found),
        found.stream().flatMap(parent -> parent.constraints.stream()).distinct().toList(),
        false,
        found.stream()
            .map(Lineage::keySpelling)
            .filter(KeySpelling::ignoresCase)
            .findFirst()
            .orElse(KeySpelling.EXACT),
        List.of());
  }

  /** That of this graph once the rows of others have gone into it, as parameters do. */
  public Lineage with(Lineage other) {
    return other.isEmpty()
        ? this
        : new Lineage(List.of(this, other), constraints, checked, keySpelling, List.of());
  }

  /** That of a statement's graph, which has these constraints. */
  public Lineage updated(List<Constraint> others) {
    return new Lineage(List.of(this), others, checked, keySpelling, List.of());
  }

  /** That of new elements or rows, to which the constraints and statistics do not apply. */
  public Lineage derived() {
    return updated(List.of()).hinting(new Hints(null, hints.small, hints.updates));
  }

  public Lineage hinting(Hints others) {
    Lineage next = new Lineage(List.of(this), constraints, checked, keySpelling, List.of());
    next.hints = others;
    return next;
  }

  public Hints hints() {
    return hints;
  }

  /** Whether it has found no mark. */
  public boolean isEmpty() {
    return parents.isEmpty() && versions.isEmpty() && constraints.isEmpty();
  }

  public KeySpelling keySpelling() {
    return keySpelling;
  }

  public List<Constraint> constraints() {
    return constraints;
  }

  /** Whether its constraints are known to hold. */
  public boolean isChecked() {
    return checked || constraints.stream().allMatch(Constraint::isIndex);
  }

  /** Says which version its graph becomes, if the job that saves it succeeds. */
  public void addSave(Snapshot version) {
    versions.add(version);
  }

  /** The version that a save to a store must follow, or null if the graph has nothing from it. */
  public @Nullable Snapshot baseIn(Path store) {
    List<Snapshot> bases = new ArrayList<>();
    Set<Lineage> seen = new HashSet<>();
    for (Deque<Lineage> open = new ArrayDeque<>(List.of(this)); !open.isEmpty(); ) {
      Lineage next = open.remove();
      next.lastVersionIn(store)
          .ifPresentOrElse(
              bases::add, () -> next.parents.stream().filter(seen::add).forEach(open::add));
    }
    return bases.stream().min(Comparator.comparingLong(it -> it.version().number())).orElse(null);
  }

  private Optional<Snapshot> lastVersionIn(Path store) {
    for (int i = versions.size() - 1; i >= 0; i--) {
      Snapshot version = versions.get(i);
      if (version.version().isOf(store) && (i < reads || version.mayHaveExisted())) {
        return Optional.of(version);
      }
    }
    return Optional.empty();
  }

  public <T> DataSet<T> mark(DataSet<T> data) {
    return new Mark<>(data, this);
  }

  /** Heads are not marked, since a graph shares its head with those that are made of it. */
  public GraphCollection mark(GraphCollection graphs) {
    return graphs
        .getFactory()
        .fromDataSets(graphs.getGraphHeads(), mark(graphs.getVertices()), mark(graphs.getEdges()));
  }

  private static final class Mark<T> extends SingleInputOperator<T, T, Mark<T>> {
    private final Lineage lineage;

    Mark(DataSet<T> input, Lineage lineage) {
      super(input, input.getType());
      this.lineage = lineage;
    }

    @Override
    protected org.apache.flink.api.common.operators.Operator<T> translateToDataFlow(
        org.apache.flink.api.common.operators.Operator<T> input) {
      return input;
    }
  }
}
