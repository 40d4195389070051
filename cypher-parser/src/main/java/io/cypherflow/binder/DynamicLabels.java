package io.cypherflow.binder;

import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.List;
import java.util.function.Function;

/**
 * Replaces {@code $(...)} in labels: by names where those are known before the query runs, and else
 * by a condition.
 */
record DynamicLabels(ExpressionBinder binder) {
  static boolean areIn(Labels labels) {
    return SyntaxTrees.contains(labels, Labels.Dynamic.class::isInstance);
  }

  /** The same labels, with only those still dynamic that differ from row to row. */
  Labels resolve(Labels labels) {
    if (labels instanceof Labels.Dynamic dynamic && names(dynamic) instanceof Expr.Constant known) {
      List<String> names = Values.list(known.value()).stream().map(String::valueOf).toList();
      return dynamic.oneIsEnough()
          ? Labels.anyOf(names.stream().<Labels>map(Labels.Named::new).toList())
          : Labels.allOf(names);
    } else if (labels instanceof Labels.Not not) {
      return new Labels.Not(resolve(not.negated()));
    } else if (labels instanceof Labels.AllOf all) {
      return new Labels.AllOf(all.parts().stream().map(this::resolve).toList());
    }
    return labels instanceof Labels.OneOf one
        ? new Labels.OneOf(one.parts().stream().map(this::resolve).toList())
        : labels;
  }

  Expr names(Labels.Dynamic dynamic) {
    return Expressions.call(
        TypeFunctions.LABEL_NAMES,
        binder.typed(dynamic.value(), Type.STRING.or(Type.LIST), "A dynamic label"));
  }

  /** Takes what reads a field of the element. */
  Expr test(Labels labels, boolean ofEdge, Function<Field, Expr> element) {
    if (!areIn(labels)) {
      return element.apply(new Field.HasLabels(labels));
    } else if (labels instanceof Labels.Dynamic dynamic) {
      return Expressions.call(
          TypeFunctions.HAS_NAMES,
          element.apply(ofEdge ? Field.Part.TYPE : Field.Part.LABELS),
          names(dynamic),
          Expressions.constant(dynamic.oneIsEnough()));
    } else if (labels instanceof Labels.Not not) {
      return Expressions.not(test(not.negated(), ofEdge, element));
    }
    return new Expr.Logic(
        labels instanceof Labels.AllOf ? Syntax.Connective.AND : Syntax.Connective.OR,
        (labels instanceof Labels.AllOf all ? all.parts() : ((Labels.OneOf) labels).parts())
            .stream().map(part -> test(part, ofEdge, element)).toList());
  }
}
