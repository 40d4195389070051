package io.cypherflow.syntax;

import static io.cypherflow.syntax.Tokens.at;

import io.cypherflow.Position;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.grammar.CypherParser;
import io.cypherflow.syntax.Statement.ClauseSyntax;
import io.cypherflow.syntax.Statement.Effect;
import io.cypherflow.syntax.Statement.SetItem;
import io.cypherflow.syntax.Syntax.Literal;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns ANTLR's trees of {@code MERGE}, {@code SET}, {@code REMOVE} and constraints into syntax.
 */
record WriteReader(QueryText text) {

  ClauseSyntax merge(CypherParser.MergeContext tree) {
    List<SetItem> onCreate = new ArrayList<>();
    List<SetItem> onMatch = new ArrayList<>();
    for (CypherParser.MergeActionContext action : tree.mergeAction()) {
      action
          .setItem()
          .forEach(item -> (action.CREATE() != null ? onCreate : onMatch).add(item(item)));
    }
    return new Statement.MergeClause(
        at(tree), new PatternReader(text).path(tree.path()), onCreate, onMatch);
  }

  ClauseSyntax set(CypherParser.SetContext tree) {
    return new Statement.SetClause(at(tree), tree.setItem().stream().map(this::item).toList());
  }

  ClauseSyntax remove(CypherParser.RemoveContext tree) {
    return new Statement.SetClause(
        at(tree),
        tree.removeItem().stream()
            .map(
                item ->
                    item.property() == null
                        ? labels(item.labelChange(), Effect.REMOVE_LABELS)
                        : property(item.property(), new Literal(at(item), null)))
            .toList());
  }

  private SetItem item(CypherParser.SetItemContext tree) {
    if (tree.labelChange() != null) {
      return labels(tree.labelChange(), Effect.ADD_LABELS);
    }
    Syntax value = new ExpressionReader(text).read(tree.expression());
    if (tree.property() != null) {
      return property(tree.property(), value);
    }
    Effect effect =
        tree.operator.getText().equals("=") ? Effect.REPLACE_PROPERTIES : Effect.ADD_PROPERTIES;
    return new SetItem(
        Tokens.variable(tree.variable()), effect, new Literal(at(tree), null), value);
  }

  private SetItem labels(CypherParser.LabelChangeContext tree, Effect effect) {
    return new SetItem(
        Tokens.variable(tree.variable()),
        effect,
        new Literal(at(tree), null),
        new Syntax.Operation(
            at(tree),
            TypeFunctions.LABEL_NAMES,
            tree.labelName().stream()
                .map(
                    label ->
                        label.name() == null
                            ? new ExpressionReader(text).read(label.expression())
                            : new Literal(at(label), Tokens.name(label.name())))
                .toList()));
  }

  private SetItem property(CypherParser.PropertyContext tree, Syntax value) {
    ExpressionReader expressions = new ExpressionReader(text);
    List<CypherParser.SelectorContext> selectors = tree.selector();
    CypherParser.SelectorContext last = selectors.get(selectors.size() - 1);
    if (last.name() == null && last.index == null) {
      throw text.syntaxError(
          at(last), "Only a property can be set or removed, and no part of a list");
    }
    return new SetItem(
        expressions.selected(tree.atom(), selectors.subList(0, selectors.size() - 1)),
        Effect.SET_PROPERTY,
        last.name() == null
            ? expressions.read(last.index)
            : new Literal(at(last), Tokens.name(last.name())),
        value);
  }

  ClauseSyntax schema(CypherParser.SchemaCommandContext tree) {
    if (tree instanceof CypherParser.ConstraintContext constraint) {
      return constraint(constraint);
    } else if (tree instanceof CypherParser.DropConstraintContext drop) {
      return new Statement.SchemaClause(
          at(tree), true, false, Constraint.named(Tokens.name(drop.name()), false), "");
    } else if (tree instanceof CypherParser.DropIndexContext drop) {
      return new Statement.SchemaClause(
          at(tree), true, false, Constraint.named(Tokens.name(drop.name()), true), "");
    }
    return tree instanceof CypherParser.IndexContext index
        ? index(index)
        : withoutEffect(
            at(tree),
            "Only the properties of vertices are indexed, so this statement has no effect.");
  }

  static ClauseSyntax withoutEffect(Position at, String notice) {
    return new Statement.SchemaClause(at, false, false, null, notice);
  }

  private ClauseSyntax index(CypherParser.IndexContext tree) {
    List<CypherParser.NameContext> own = new ArrayList<>(tree.name());
    own.remove(tree.labelled);
    own.removeAll(tree.keys);
    String label = tree.labelled == null ? "" : Tokens.name(tree.labelled);
    List<CypherParser.NameContext> keys = tree.keys;
    if (tree.vertex() != null) {
      label =
          labelOf(new PatternReader(text).filler(tree.vertex()), tree.constrained(), "An index");
      keys = tree.constrained().stream().map(CypherParser.ConstrainedContext::name).toList();
    }
    if (tree.getChild(1).getText().matches("(?i)VECTOR|POINT|FULLTEXT")) {
      return withoutEffect(
          at(tree), "An index only finds equal values, so this statement has no effect.");
    }
    return new Statement.SchemaClause(
        at(tree),
        tree.DROP() != null,
        tree.IF() != null,
        new Constraint(
            own.isEmpty() ? "" : Tokens.name(own.get(0)),
            Kind.VERTEX,
            label,
            keys.stream().map(Tokens::name).toList(),
            Constraint.Rule.INDEX,
            ""),
        "");
  }

  /** The one label of the element whose properties a constraint or an index names. */
  private String labelOf(
      PathPattern.Filler element, List<CypherParser.ConstrainedContext> properties, String user) {
    if (element.name() == null || !(element.labels() instanceof Labels.Named label)) {
      throw text.syntaxError(element.at(), user + " takes a variable with one label or type");
    }
    for (CypherParser.ConstrainedContext property : properties) {
      if (!Tokens.name(property.variable()).equals(element.name().name())) {
        throw text.syntaxError(
            at(property), "Unknown variable `" + Tokens.name(property.variable()) + "`");
      }
    }
    return label.name();
  }

  private ClauseSyntax constraint(CypherParser.ConstraintContext tree) {
    CypherParser.RequirementContext required = tree.requirement();
    Constraint.Rule rule =
        required.UNIQUE() != null
            ? Constraint.Rule.UNIQUE
            : required.KEY() != null
                ? Constraint.Rule.KEY
                : required.type() != null ? Constraint.Rule.TYPE : Constraint.Rule.EXISTS;
    PatternReader patterns = new PatternReader(text);
    PathPattern.Filler element =
        tree.chain() == null
            ? patterns.filler(tree.vertex())
            : patterns.filler(tree.chain().edge(0));
    return new Statement.SchemaClause(
        at(tree),
        tree.DROP() != null,
        tree.IF() != null,
        new Constraint(
            tree.name() == null ? "" : Tokens.name(tree.name()),
            tree.chain() == null ? Kind.VERTEX : Kind.EDGE,
            labelOf(element, required.constrained(), "A constraint"),
            required.constrained().stream().map(it -> Tokens.name(it.name())).toList(),
            rule,
            required.type() == null ? "" : new TypeReader(text).read(required.type()).toString()),
        "");
  }
}
