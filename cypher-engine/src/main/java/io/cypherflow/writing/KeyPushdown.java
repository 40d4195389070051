package io.cypherflow.writing;

import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.change.Product;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.ScanRequest;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a store which elements the scans of a small step want: those in its input rows.
 *
 * <p>In {@code MATCH (a {id: 7}) SET a.seen = true} the edit gets one row. Its scan looks that
 * row's vertex up, so a small statement takes no longer as the graph grows.
 */
final class KeyPushdown {
  private final Map<Variable, Set<Element>> byVariable = new HashMap<>();
  final Map<ElementId, List<ElementId>> ends;

  /** Takes the ends of the edges that the statement has met, by which alone those can be found. */
  KeyPushdown(Map<ElementId, List<ElementId>> ends) {
    this.ends = ends;
  }

  /**
   * Adds the rows that some clauses start from. Their plan must not share a scan among variables.
   */
  void add(Slot slot, HeldOutput rows, List<Clause> clauses) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(Layout.of(slot.columns()));
    Map<Evaluator, Set<Element>> readers = new HashMap<>();
    for (Variable variable : slot.variables()) {
      if (variable.type().mayHoldElements() && staysBound(variable, clauses)) {
        byVariable.put(variable, new LinkedHashSet<>());
        readers.put(inputs.compile(variable), byVariable.get(variable));
      }
    }
    rows.forEach(
        Product.ROWS,
        row -> {
          current.set(row);
          readers.forEach((reader, found) -> Values.forEachElement(reader.evaluate(), found::add));
        });
  }

  /**
   * A pattern may bind a variable anew once a grouping has dropped it, as a merge's recheck does.
   */
  private static boolean staysBound(Variable variable, List<Clause> clauses) {
    return clauses.stream()
        .dropWhile(it -> !(it instanceof Clause.Group group) || group.keys().contains(variable))
        .noneMatch(Clause.Match.class::isInstance);
  }

  /** All that an edit of the rows can change. Null if not all can be looked up. */
  @Nullable Set<ElementId> targets(Kind kind) {
    return findable(kind, byVariable.values().stream().flatMap(Set::stream));
  }

  /** What a scan of a plan wants. Null if that is not known. */
  @Nullable Set<ElementId> wantedBy(ScanRequest request) {
    Set<Element> own = byVariable.get(request.scan().element());
    return own == null ? null : findable(request.kind(), own.stream());
  }

  private @Nullable Set<ElementId> findable(Kind kind, Stream<Element> elements) {
    Set<ElementId> ids = new LinkedHashSet<>();
    elements.filter(it -> Kind.of(it) == kind).forEach(it -> ids.add(it.id()));
    return kind == Kind.VERTEX || ends.keySet().containsAll(ids) ? ids : null;
  }
}
