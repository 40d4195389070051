package io.cypherflow.overlay;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.change.ElementImage;
import io.cypherflow.change.Product;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Restriction;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.PlannedRead;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Values;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Restricts the scans of a write step to the elements in its input rows, when those rows are few.
 *
 * <p>In {@code MATCH (a {id: 7}) SET a.seen = true} the edit gets one row. Its scan is given that
 * row's vertex in place of the whole graph, so a small statement takes no longer as the graph
 * grows.
 *
 * @param targets all elements that an edit can change, if the step is one
 */
public record KeyPushdown(
    Map<Variable, Set<ElementId>> byVariable, @Nullable Set<ElementId> targets) {
  public static final KeyPushdown NONE = new KeyPushdown(Map.of(), null);

  /** The step's plan must not share one scan among several variables. */
  public static KeyPushdown of(WriteStep step, Slot slot, HeldOutput rows) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(Layout.of(slot.columns()));
    Map<Variable, Set<ElementId>> byVariable = new HashMap<>();
    Map<Variable, Evaluator> readers = new HashMap<>();
    slot.variables().stream()
        .filter(it -> it.type().mayHoldElements() && staysBound(it, step))
        .forEach(
            variable -> {
              byVariable.put(variable, new LinkedHashSet<>());
              readers.put(variable, inputs.compile(variable));
            });
    rows.forEach(
        Product.ROWS,
        row -> {
          current.set(row);
          byVariable.forEach(
              (variable, ids) ->
                  Values.forEachElement(
                      requireNonNull(readers.get(variable)).evaluate(),
                      element -> ids.add(element.id())));
        });

    return new KeyPushdown(
        byVariable,
        step instanceof WriteStep.Edit
            ? byVariable.values().stream().flatMap(Set::stream).collect(Collectors.toSet())
            : null);
  }

  /**
   * A pattern may bind a variable anew once a grouping has dropped it, as a merge's recheck does.
   */
  private static boolean staysBound(Variable variable, WriteStep step) {
    return !(step instanceof WriteStep.Read read)
        || read.clauses().stream()
            .noneMatch(
                clause -> clause instanceof Clause.Group group && !group.keys().contains(variable));
  }

  /** All images that a pass may want. */
  Stream<ElementImage> narrow(ImageTable table, ElementPass pass) {
    if (targets != null) {
      return table.withIds(targets);
    }
    if (!(pass instanceof PlannedRead read) || read.scans().size() > 1) {
      return table.all().stream();
    }
    LogicalOperator.Scan scan = read.scans().get(0).scan();
    Set<ElementId> own = byVariable.get(scan.element());
    if (own != null) {
      return table.withIds(own);
    } else if (scan instanceof LogicalOperator.ScanEdges edges) {
      List<Variable> ends = List.of(edges.edge().source(), edges.edge().target());
      for (int end = 0; end < ends.size(); end++) {
        Set<ElementId> near = byVariable.get(ends.get(end));
        if (near != null) {
          return edges.edge().directed()
              ? table.withEnd(end, near)
              : Stream.concat(table.withEnd(0, near), table.withEnd(1, near)).distinct();
        }
      }
    }
    return Expressions.conjuncts(scan.predicate()).stream()
        .flatMap(it -> Restriction.of(it, scan.element()).stream())
        .filter(it -> it.relation() == Restriction.Relation.ONE_OF)
        .findFirst()
        .map(it -> table.withValue(it.key(), it.values()))
        .orElseGet(() -> table.all().stream());
  }
}
