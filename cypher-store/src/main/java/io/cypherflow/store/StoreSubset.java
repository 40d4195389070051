package io.cypherflow.store;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.query.Field;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.stored.Runs;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A store whose scans give only some of its elements. */
public final class StoreSubset implements GraphSource {
  private final StoreGraph whole;
  private final BiFunction<Selection, Integer, List<Split>> splits;
  private final @Nullable StoreAccess traversals;

  StoreSubset(
      StoreGraph whole,
      BiFunction<Selection, Integer, List<Split>> splits,
      @Nullable StoreAccess traversals) {
    this.whole = whole;
    this.splits = splits;
    this.traversals = traversals;
  }

  /** Without the elements that are marked as deleted, which its lists would still lead to. */
  static GraphSource withoutMarked(StoreGraph whole) {
    return new StoreSubset(
        whole,
        (wanted, tasks) -> whole.splits(wanted, tasks).stream().map(StoreSubset::unmarked).toList(),
        null);
  }

  private static Split unmarked(Split all) {
    return out ->
        all.read(
            element -> {
              if (element.property(Field.Deleted.KEY) == null) {
                out.accept(element);
              }
            });
  }

  /**
   * For a job in this thread. A scan looks its elements up, if it is known which it wants.
   *
   * @param pushdown gives the ids that a scan wants, or null for all
   * @param ends has those of all wanted edges. Traversals add to it.
   */
  public static GraphSource lookingUp(
      StoreGraph whole,
      Function<Selection, @Nullable Set<ElementId>> pushdown,
      Map<ElementId, List<ElementId>> ends) {
    return new StoreSubset(
        whole,
        (wanted, tasks) -> {
          Set<ElementId> ids = pushdown.apply(wanted);
          return ids == null
              ? whole.splits(wanted, tasks)
              : List.of(
                  out -> {
                    StoreView store = whole.segments.create();
                    if (wanted.kind() == Kind.VERTEX) {
                      findVertices(store, ids, out);
                    } else {
                      findEdges(store, ids, ends, out);
                    }
                  });
        },
        new StoreAccess() {
          @Override
          public StoreView create() {
            return whole.segments.create().noting(ends);
          }

          @Override
          public boolean isMapped() {
            // One task has all of it anyway.
            return true;
          }
        });
  }

  private static void findVertices(
      StoreView store, Set<ElementId> ids, Consumer<ElementCursor> out) {
    StoreCursor cursor = new StoreCursor(store, Kind.VERTEX);
    ids.stream()
        .mapToInt(store.vertices()::numberOf)
        .filter(vertex -> vertex >= 0)
        .forEach(vertex -> out.accept(cursor.atVertex(vertex)));
  }

  private static void findEdges(
      StoreView store,
      Set<ElementId> ids,
      Map<ElementId, List<ElementId>> ends,
      Consumer<ElementCursor> out) {
    StoreCursor cursor = new StoreCursor(store, Kind.EDGE);
    Runs runs = store.allEdges(true);
    for (List<ElementId> pair :
        ids.stream().map(id -> requireNonNull(ends.get(id))).distinct().toList()) {
      int source = store.vertices().numberOf(pair.get(0));
      int target = store.vertices().numberOf(pair.get(1));
      if (source >= 0 && target >= 0) {
        runs.forEachTo(
            source,
            target,
            at -> {
              if (ids.contains(
                  cursor.atEdge(runs.table, source, runs.place(at)).id(ElementCursor.Id.OWN))) {
                out.accept(cursor);
              }
            });
      }
    }
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    return splits.apply(wanted, tasks);
  }

  @Override
  public List<Split> headSplits(int tasks) {
    return whole.headSplits(tasks);
  }

  @Override
  public GraphSource withoutDeleted() {
    return whole.withoutDeleted();
  }

  @Override
  public ElementId defaultGraph() {
    return whole.defaultGraph();
  }

  @Override
  public Schema schema() {
    return whole.schema();
  }

  @Override
  public KeySpelling keySpelling() {
    return whole.keySpelling();
  }

  @Override
  public long bytes() {
    return whole.bytes();
  }

  @Override
  public boolean isVerified() {
    return true;
  }

  @Override
  public @Nullable StoreAccess store() {
    return traversals;
  }
}
