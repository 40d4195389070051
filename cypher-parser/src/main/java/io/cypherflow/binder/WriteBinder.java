package io.cypherflow.binder;

import io.cypherflow.functions.Operators;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.Statement.ClauseSyntax;
import io.cypherflow.syntax.Statement.Effect;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Checks the clauses that change the graph. */
record WriteBinder(Context context, Scope scope) {

  void bind(Statement.WriteClause syntax, List<Clause> clauses) {
    if (syntax instanceof Statement.CreateClause create) {
      clauses.addAll(create(create));
    } else if (syntax instanceof Statement.MergeClause merge) {
      clauses.add(new MergeBinder(context, scope).bind(merge));
    } else if (syntax instanceof Statement.SetClause set) {
      assignments(set.items(), Expressions.TRUE).forEach(it -> clauses.add(new Clause.Assign(it)));
    } else if (syntax instanceof Statement.DeleteClause delete) {
      for (Syntax target : delete.targets()) {
        clauses.add(
            new Clause.Delete(
                typed(target, Type.ELEMENT.or(Type.PATH), "DELETE"), delete.detach()));
      }
      context.deletions().add();
    } else if (syntax instanceof Statement.ForEachClause loop) {
      clauses.add(forEach(loop));
    }
  }

  /** A subquery sees nothing of its own clause, so it runs before all that the clause creates. */
  private List<Clause> create(Statement.CreateClause syntax) {
    Predicate<Variable> earlier = context.variables().madeSoFar();
    List<Clause> clauses = new ArrayList<>();
    syntax.paths().forEach(new CreateBinder(context, scope, clauses, null, null)::bind);
    Map<Variable, Expr> subqueries = new LinkedHashMap<>();
    for (int i = 1; i < clauses.size(); i++) {
      if (clauses.get(i) instanceof Clause.Creation creation) {
        Expr properties =
            Expressions.rewrite(
                creation.properties(),
                part -> {
                  if (!Expressions.contains(part, Expr.Subquery.class::isInstance)
                      || !Expressions.variables(part).stream().allMatch(earlier)) {
                    return null;
                  } else if (part.equals(creation.properties())) {
                    // The map stays, since its keys tell the planner what is created.
                    return null;
                  }
                  Variable value = context.variables().hidden("value", part.type());
                  subqueries.put(value, part);
                  return value;
                });
        clauses.set(i, creation.with(properties));
      }
    }
    if (!subqueries.isEmpty()) {
      clauses.add(0, new Clause.Let(subqueries));
    }
    return clauses;
  }

  /** As in Neo4j, a value that is no list counts as a list of one. */
  private Clause forEach(Statement.ForEachClause loop) {
    Expr list = new ExpressionBinder(context, scope).bind(loop.list());
    Variable item =
        context
            .variables()
            .named(
                loop.item().name(),
                list.type().is(Kind.LIST)
                    ? list.type().item()
                    : list.type().or(list.type().item()));
    WriteBinder inside = new WriteBinder(context, scope.with(item));
    List<Clause> body = new ArrayList<>();
    for (ClauseSyntax clause : loop.clauses()) {
      if (!(clause instanceof Statement.WriteClause write)) {
        throw context.error(clause.at(), "FOREACH takes only clauses that write", "Use UNWIND.");
      }
      inside.bind(write, body);
    }
    return new Clause.ForEach(new Clause.Unwinding(list, item), body);
  }

  /**
   * As in Neo4j, neighbouring properties of one element are set at once, so {@code SET n.a = n.b,
   * n.b = n.a} swaps them.
   */
  List<Assignment> assignments(List<Statement.SetItem> items, Expr condition) {
    List<List<Assignment>> runs = new ArrayList<>();
    for (Statement.SetItem item : items) {
      Assignment next = assignment(item, condition);
      Assignment last = runs.isEmpty() ? null : runs.get(runs.size() - 1).get(0);
      if (last == null
          || !setsKnownKey(last)
          || !setsKnownKey(next)
          || !last.target().equals(next.target())) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(next);
    }
    return runs.stream().map(run -> run.size() == 1 ? run.get(0) : atOnce(run)).toList();
  }

  private static boolean setsKnownKey(Assignment assignment) {
    return assignment.key() instanceof Expr.Constant key && key.value() instanceof String;
  }

  private static Assignment atOnce(List<Assignment> run) {
    Expr keys =
        Expressions.constant(run.stream().map(it -> Expressions.evaluate(it.key())).toList());
    Expr map =
        Expressions.call(
            Operators.MAP,
            Stream.concat(Stream.of(keys), run.stream().map(Assignment::value)).toList());
    return new Assignment(
        run.get(0).condition(), run.get(0).target(), Effect.ADD_PROPERTIES, Expressions.NULL, map);
  }

  private Assignment assignment(Statement.SetItem item, Expr condition) {
    Effect effect = item.effect();
    Expr target =
        effect.isOnLabels()
            ? typed(item.target(), Type.VERTEX, "A label")
            : typed(item.target(), Type.ELEMENT, "A property's change");
    boolean takesMap = effect == Effect.ADD_PROPERTIES || effect == Effect.REPLACE_PROPERTIES;
    Expr value =
        takesMap
            ? typed(item.value(), Type.MAP.or(Type.ELEMENT), "SET")
            : new ExpressionBinder(context, scope).bind(item.value());
    if (takesMap && (value.type().mayBe(Kind.VERTEX) || value.type().mayBe(Kind.EDGE))) {
      value = context.deletions().access(value, Field.Part.PROPERTIES);
    }
    Assignment assignment =
        new Assignment(condition, target, effect, typed(item.key(), Type.STRING, "A key"), value);
    if (!assignment.labels().stream().allMatch(CreateBinder::isStorable)
        || (effect.isOnLabels()
            && SyntaxTrees.contains(
                item.value(),
                part -> part instanceof Syntax.Literal literal && "".equals(literal.value())))) {
      throw context.error(item.value().at(), "A label cannot be empty or have a colon in it");
    }
    return assignment;
  }

  private Expr typed(Syntax syntax, Type wanted, String user) {
    return new ExpressionBinder(context, scope).typed(syntax, wanted, user);
  }
}
