package io.cypherflow.update;

import static java.util.Objects.requireNonNull;

import io.cypherflow.functions.WriteFunctions;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a statement between two steps: the last slot, and the reading clauses since. Those
 * become a step once a write needs their rows.
 */
final class PendingRows {
  private final StepList steps;
  private final List<Clause> pending = new ArrayList<>();
  private final Set<Variable> defined = new LinkedHashSet<>();
  private @Nullable Slot slot;

  /** Whether no two rows have the same place in the order. */
  private boolean distinct = true;

  private boolean single = true;

  /** In the body of a loop, what holds the serial of the item that a row comes from. */
  private @Nullable Variable item;

  PendingRows(StepList steps) {
    this.steps = steps;
  }

  /** Another way on from here, which leaves this one as it is. */
  PendingRows fork() {
    PendingRows copy = new PendingRows(steps);
    copy.adopt(this);
    return copy;
  }

  /** Goes on as a fork has. */
  void adopt(PendingRows other) {
    pending.clear();
    pending.addAll(other.pending);
    defined.clear();
    defined.addAll(other.defined);
    slot = other.slot;
    distinct = other.distinct;
    single = other.single;
    item = other.item;
  }

  /** A fork for the body of a loop. Takes null if no item can become several rows there. */
  PendingRows forItems(@Nullable Variable serial) {
    PendingRows body = fork();
    body.item = serial;
    return body;
  }

  @Nullable Variable item() {
    return item != null && defines(item) ? item : null;
  }

  /** A fork that is given one of these rows at a time. */
  PendingRows single() {
    PendingRows one = fork();
    one.single = true;
    return one;
  }

  /** Whether there is at most one row. */
  boolean isSingle() {
    return single;
  }

  boolean defines(Variable variable) {
    return defined.contains(variable);
  }

  List<Variable> defined() {
    return List.copyOf(defined);
  }

  void add(Clause clause) {
    pending.add(clause);
    steps.labels().add(clause, defined);
    define(clause);
  }

  private void define(Clause clause) {
    if (clause instanceof Clause.Match match) {
      defined.addAll(match.graph().variables());
      distinct = false;
      single = false;
    } else if (clause instanceof Clause.OptionalMatch optional) {
      optional.clauses().forEach(this::define);
    } else if (clause instanceof Clause.Unwinding unwind) {
      defined.add(unwind.item());
      single = false;
    } else if (clause instanceof Clause.Subcall call) {
      defined.addAll(call.outputs());
      distinct = false;
      single = false;
    } else if (clause instanceof Clause.UnionAll union) {
      defined.addAll(union.outputs());
    } else if (clause instanceof Clause.Supplied supplied) {
      defined.addAll(supplied.slot().variables());
      distinct = false;
      single = false;
    } else if (clause instanceof Clause.Let let) {
      defined.addAll(let.bindings().keySet());
    } else if (clause instanceof Clause.Group group) {
      defined.retainAll(group.keys());
      defined.addAll(group.aggregations().keySet());
      single |= group.keys().isEmpty();
      distinct |= single;
    }
  }

  /** Has the reading clauses compute an expression, unless it depends on the row alone. */
  Expr computed(Expr condition, Expr expr) {
    if (!FieldUse.readsGraph(expr)) {
      return expr;
    }
    Variable value = steps.variables().hidden("value", expr.type());
    add(new Clause.Let(Map.of(value, Expressions.onlyIf(condition, expr))));
    return value;
  }

  /**
   * Gives what makes random values follow from the row, so that a task that is run again, or a
   * second job, draws the same.
   */
  UnaryOperator<Expr> seeding(Stream<? extends Expr> exprs, Predicate<Variable> needed) {
    if (exprs.noneMatch(expr -> Expressions.contains(expr, Expressions::isRandomCall))) {
      return UnaryOperator.identity();
    }
    Slot rows = end(needed, true);
    Expr serial = rows == null ? Expressions.TRUE : rows.serial();
    return expr ->
        Expressions.rewrite(
            expr,
            part ->
                part instanceof Expr.Call call && Expressions.isRandomCall(call)
                    ? Expressions.call(
                        WriteFunctions.seededLike(call.function()),
                        Expressions.constant(steps.nextSeed()),
                        serial)
                    : null);
  }

  /**
   * Makes a step of the clauses so far, and gives its rows.
   *
   * @param numbered whether each row needs a serial of its own
   */
  @Nullable Slot end(Predicate<Variable> needed, boolean numbered) {
    if (!pending.isEmpty() || (numbered && !distinct)) {
      Slot output = newSlot(needed, List.of());
      steps.add(
          new WriteStep.Read(
              clauses(),
              output,
              numbered && !distinct
                  ? WriteStep.Serials.ORDER_AND_IDENTITY
                  : WriteStep.Serials.ORDER,
              false));
      distinct |= numbered;
      resume(output);
    }
    return slot;
  }

  /** The same with a serial for each row, and a slot even for the empty row of the start. */
  Slot numbered(Predicate<Variable> needed) {
    if (slot == null && pending.isEmpty()) {
      add(new Clause.Where(Expressions.TRUE));
    }
    return requireNonNull(end(needed, true));
  }

  /** A slot for what is needed of the variables so far and of some more. */
  Slot newSlot(Predicate<Variable> needed, Collection<Variable> added) {
    return steps.newSlot(
        Stream.concat(defined.stream(), added.stream())
            .filter(needed.or(it -> it.equals(item)))
            .distinct()
            .toList());
  }

  /** Goes on from the rows that a step has made of these. */
  void resume(Slot output) {
    slot = output;
    pending.clear();
    defined.clear();
    defined.addAll(output.columns());
  }

  /** Goes on from what all batches of a loop have made of these rows. */
  void resumeAfterLoop(Slot output) {
    resume(output);
    distinct = false;
    single = false;
  }

  /** Says that a step has made several rows of some. */
  void multiply() {
    single = false;
  }

  /** The clauses that give the rows. */
  List<Clause> clauses() {
    return Stream.concat(Stream.ofNullable(slot).map(steps.labels()::resume), pending.stream())
        .toList();
  }
}
