package io.cypherflow.plan;

import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Reuse;
import io.cypherflow.plan.LogicalOperator.RuntimeFilter;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.ScanEdges;
import io.cypherflow.plan.LogicalOperator.ScanVertices;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Share;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Says in one line what an operator computes. */
public final class PlanText {
  private PlanText() {}

  /** One line, which also names the operator's Flink task. */
  public static String describe(LogicalOperator operator) {
    String line =
        operator instanceof LogicalOperator.Cross cross && cross.band() != null
            ? "Range join on "
                + cross.band()
                + (cross.exists() == null ? "" : ", up to the first pair where " + cross.exists())
            : operator.getClass().getSimpleName() + " " + details(operator);
    return Errors.shorten(line.strip(), 300);
  }

  private static String details(LogicalOperator operator) {
    if (operator instanceof ScanVertices scan) {
      return "(" + labelled(scan) + ")" + where(scan.predicate());
    } else if (operator instanceof ScanEdges scan) {
      String arrow = scan.edge().directed() ? "]->(" : "]-(";
      return "("
          + scan.edge().source()
          + ")-["
          + labelled(scan)
          + arrow
          + scan.edge().target()
          + ")"
          + where(scan.predicate());
    } else if (operator instanceof LogicalOperator.Traverse traverse) {
      return traverse.patterns().stream()
          .flatMap(pattern -> pattern.vertices().keySet().stream())
          .distinct()
          .toList()
          .toString();
    } else if (operator instanceof Select select) {
      return select.predicate().toString();
    } else if (operator instanceof Project project) {
      return definitions(project.bindings());
    } else if (operator instanceof Unwind unwind) {
      return unwind.list() + " AS " + unwind.item();
    } else if (operator instanceof Join join) {
      List<Object> keys = new ArrayList<>(join.keys());
      for (int i = 0; i < join.leftValues().size(); i++) {
        keys.add(join.leftValues().get(i) + " = " + join.rightValues().get(i));
      }
      return words(join.kind()) + " on " + keys + where(join.predicate());
    } else if (operator instanceof Intersect intersect) {
      return intersect.shared()
          + " from "
          + intersect.firstKeys()
          + " and "
          + intersect.secondKeys()
          + where(intersect.predicate());
    } else if (operator instanceof RuntimeFilter runtimeFilter) {
      return "by " + runtimeFilter.key();
    } else if (operator instanceof LogicalOperator.Salt salt) {
      return "into " + salt.lanes() + " lanes";
    } else if (operator instanceof LogicalOperator.Replicate copy) {
      return "into " + copy.lanes() + " lanes";
    } else if (operator instanceof LogicalOperator.PerKeyLimit perKeyLimit) {
      return perKeyLimit.rows() + per(perKeyLimit.keys());
    } else if (operator instanceof Share share) {
      return "as " + share.id();
    } else if (operator instanceof Reuse reuse) {
      return String.valueOf(reuse.id());
    } else if (operator instanceof Expand expand) {
      return "("
          + expand.from()
          + ")-[*"
          + expand.bounds()
          + "]-("
          + expand.to()
          + "), "
          + expand.details()
          + (expand.beam() == 0 ? "" : ", only " + expand.beam() + " of each length");
    } else if (operator instanceof Aggregate aggregate) {
      return (definitions(aggregate.aggregations())
              + " by "
              + aggregate.keys()
              + per(aggregate.partition()))
          .strip();
    } else if (operator instanceof Top top) {
      return (top.limit() == Clause.Page.UNLIMITED ? "all" : top.limit())
          + (top.skip() > 0 ? " after " + top.skip() : "")
          + (top.order() == null ? "" : " by " + top.order())
          + per(top.partition());
    } else if (operator instanceof LogicalOperator.Given given) {
      return given.slot().supply() != null ? "a data set" : "rows #" + given.slot().id();
    } else if (operator instanceof LogicalOperator.Invoke call) {
      return call.name();
    } else if (operator instanceof Fetch fetch) {
      return fetch.loaded() + " in " + fetch.source();
    }
    return "";
  }

  private static String labelled(Scan scan) {
    return labelled(scan.element(), scan.labels());
  }

  public static String labelled(Variable element, Labels labels) {
    return element + (labels.isAny() ? "" : ":" + labels);
  }

  static String where(Expr predicate) {
    return predicate.equals(Expressions.TRUE) ? "" : " where " + predicate;
  }

  private static String per(List<Variable> partition) {
    return partition.isEmpty() ? "" : " per " + partition;
  }

  private static String definitions(Map<Variable, ? extends Expr> bindings) {
    StringJoiner text = new StringJoiner(", ");
    bindings.forEach((variable, value) -> text.add(value + " AS " + variable));
    return text.toString();
  }

  public static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
