package io.cypherflow.rewrite;

import static java.util.Objects.requireNonNull;

import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.Reuse;
import io.cypherflow.plan.LogicalOperator.ScanEdges;
import io.cypherflow.plan.LogicalOperator.ScanVertices;
import io.cypherflow.plan.LogicalOperator.Share;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Computes a tree of joins once, where it comes again under other variables.
 *
 * <pre>[Join(a) <- [(a:A), (a)-->(b)], Join(b) <- [(b:A), (b)-->(c)]]
 * becomes   [Share <- Join(a) <- [(a:A), (a)-->(b)], Reuse(a as b, b as c)]</pre>
 */
public record ShareRepeatedPlans(JoinStrategies strategies, IntSupplier ids) implements Rewrite {
  /** A plan with its variables numbered in the order that its scans bind them. */
  private record Shape(LogicalOperator operator, List<Shape> inputs, Set<Expr> columns) {}

  private record Named(Shape shape, List<Variable> variables) {}

  /** Looks at the whole plan at once, so that the largest repeated parts win. */
  @Override
  public Plan applyBottomUp(Plan plan) {
    return apply(plan);
  }

  @Override
  public Plan apply(Plan root) {
    Map<Shape, Plan> first = new HashMap<>();
    IdentityHashMap<Plan, Integer> shared = new IdentityHashMap<>();
    IdentityHashMap<Plan, Reuse> reused = new IdentityHashMap<>();
    for (Deque<Plan> open = new ArrayDeque<>(List.of(root)); !open.isEmpty(); ) {
      Plan plan = open.remove();
      Named named = plan.operator() instanceof Join ? named(plan) : null;
      Plan original = named == null ? null : first.putIfAbsent(named.shape(), plan);
      if (named == null || original == null) {
        open.addAll(plan.inputs());
      } else {
        List<Variable> theirs = requireNonNull(named(original)).variables();
        Map<Variable, Variable> names = new HashMap<>();
        theirs.forEach(variable -> names.put(variable, named.variables().get(names.size())));
        reused.put(
            plan, new Reuse(shared.computeIfAbsent(original, unused -> ids.getAsInt()), names));
      }
    }
    return replace(root, shared, reused);
  }

  private static Plan replace(
      Plan plan, IdentityHashMap<Plan, Integer> shared, IdentityHashMap<Plan, Reuse> reused) {
    Reuse reuse = reused.get(plan);
    if (reuse != null) {
      return plan.withOperator(reuse).withInputs(List.of(plan));
    }
    Plan result =
        plan.withInputs(plan.inputs().stream().map(it -> replace(it, shared, reused)).toList());
    Integer id = shared.get(plan);
    return id == null ? result : result.then(new Share(id), List.of(), plan.rows());
  }

  private @Nullable Named named(Plan plan) {
    Map<Variable, Variable> numbers = new LinkedHashMap<>();
    Shape shape = shape(plan, numbers);
    return shape == null ? null : new Named(shape, List.copyOf(numbers.keySet()));
  }

  /**
   * Only joins that shuffle have a shape. Repeating a lookup costs less than handing its rows over.
   */
  private @Nullable Shape shape(Plan plan, Map<Variable, Variable> numbers) {
    List<Shape> inputs = new ArrayList<>();
    for (Plan input : plan.inputs()) {
      Shape shape = shape(input, numbers);
      if (shape == null) {
        return null;
      }
      inputs.add(shape);
    }
    UnaryOperator<Variable> number =
        variable ->
            numbers.computeIfAbsent(
                variable, it -> new Variable(-100 - numbers.size(), "", it.type()));
    UnaryOperator<Expr> rename =
        expr ->
            Expressions.rewrite(expr, part -> part instanceof Variable ? numbers.get(part) : null);
    LogicalOperator operator;
    if (plan.operator() instanceof ScanVertices scan) {
      operator =
          new ScanVertices(
              number.apply(scan.element()), scan.labels(), rename.apply(scan.predicate()));
    } else if (plan.operator() instanceof ScanEdges scan) {
      QueryEdge edge = scan.edge();
      QueryEdge numbered =
          new QueryEdge(
              number.apply(edge.edge()),
              number.apply(edge.source()),
              number.apply(edge.target()),
              edge.directed(),
              edge.types());
      operator =
          new ScanEdges(
              numbered, rename.apply(scan.predicate()), scan.sourceLabels(), scan.targetLabels());
    } else if (plan.operator() instanceof Join join
        && join.isPlain()
        && !strategies.of(plan).broadcasts()) {
      List<Variable> keys = join.keys().stream().map(number).toList();
      operator =
          new Join(join.kind(), keys, List.of(), List.of(), rename.apply(join.predicate()), false);
    } else {
      return null;
    }
    return new Shape(
        operator, inputs, plan.columns().stream().map(rename).collect(Collectors.toSet()));
  }
}
