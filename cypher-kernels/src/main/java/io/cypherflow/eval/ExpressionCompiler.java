package io.cypherflow.eval;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.functions.Failures;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Access;
import io.cypherflow.query.Expr.Call;
import io.cypherflow.query.Expr.Case;
import io.cypherflow.query.Expr.Constant;
import io.cypherflow.query.Expr.Iterate;
import io.cypherflow.query.Expr.Lenient;
import io.cypherflow.query.Expr.Logic;
import io.cypherflow.query.Expr.Reduce;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax.Connective;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns an expression into a tree of closures, with every column's place resolved. */
final class ExpressionCompiler {
  private final Inputs inputs;
  private final Map<Variable, Cell> locals = new HashMap<>();

  ExpressionCompiler(Inputs inputs) {
    this.inputs = inputs;
  }

  Evaluator compile(Expr expr) {
    if (expr instanceof Constant constant) {
      return constant::value;
    } else if (expr instanceof Column column) {
      return column(column);
    } else if (expr instanceof Call call) {
      return call(call);
    } else if (expr instanceof Access access) {
      return access(compile(access.owner()), access.field());
    } else if (expr instanceof Logic logic) {
      Evaluator[] operands = compileAll(logic.children());
      return logic.connective() == Connective.XOR
          ? () -> parity(operands)
          : decidedBy(logic.connective() == Connective.OR, operands);
    } else if (expr instanceof Case) {
      return choice(compileAll(expr.children()));
    } else if (expr instanceof Iterate loop) {
      Evaluator list = compile(loop.list());
      Cell item = local(loop.item());
      return Comprehensions.iterate(
          loop.loop(), list, item, compile(loop.where()), compile(loop.result()));
    } else if (expr instanceof Reduce reduce) {
      Evaluator list = compile(reduce.list());
      Evaluator start = compile(reduce.start());
      Cell item = local(reduce.item());
      Cell accumulator = local(reduce.accumulator());
      return reduce.check() == null
          ? Comprehensions.reduce(list, item, start, accumulator, compile(reduce.step()))
          : Comprehensions.allReduce(
              list, item, start, accumulator, compile(reduce.step()), compile(reduce.check()));
    } else if (expr instanceof Lenient lenient) {
      return catching(compile(lenient.attempt()), failure -> lenient.fallback().value());
    } else if (expr instanceof Expr.Caught caught) {
      return catching(compile(caught.attempt()), Failures::asValue);
    }
    throw new IllegalStateException("The planner has left " + expr + " in an expression");
  }

  private Evaluator[] compileAll(List<Expr> exprs) {
    return exprs.stream().map(this::compile).toArray(Evaluator[]::new);
  }

  private Cell local(Variable variable) {
    return locals.computeIfAbsent(variable, unused -> new Cell());
  }

  private Evaluator column(Column column) {
    Evaluator found =
        locals.containsKey(column.variable()) ? locals.get(column) : inputs.reader(column);
    if (found != null) {
      return found;
    } else if (column instanceof Attribute attribute) {
      return access(column(attribute.variable()), attribute.field());
    }
    throw new IllegalStateException("The plan has no column " + column);
  }

  private static Evaluator access(Evaluator owner, Field field) {
    return () -> {
      Object value = owner.evaluate();
      return value == null ? null : field.read(value);
    };
  }

  private Evaluator call(Call call) {
    ScalarFunction function = call.function();
    boolean equal = function.equals(Operators.EQUAL);
    if (equal || function.equals(Operators.NOT_EQUAL)) {
      Evaluator onIds = compareIds(call.children().get(0), call.children().get(1), equal);
      if (onIds != null) {
        return onIds;
      }
    }
    Evaluator[] arguments = compileAll(call.children());
    if (function.is(ScalarFunction.Trait.SEEDED)) {
      return new SeededCall(function, arguments[0], arguments[1]);
    } else if (function.equals(Operators.IN)) {
      return new InList(arguments[0], arguments[1]);
    } else if (function.equals(ListFunctions.COALESCE)) {
      return firstPresent(arguments);
    }
    @Nullable Object[] values = new Object[arguments.length];
    return () -> {
      for (int i = 0; i < values.length; i++) {
        values[i] = arguments[i].evaluate();
      }
      return function.call(values);
    };
  }

  /** Every morphism check is one of these, so it compares the bytes where they lie. */
  private @Nullable Evaluator compareIds(Expr first, Expr second, boolean equal) {
    if (!(first instanceof Variable a
            && second instanceof Variable b
            && a.type().isElement()
            && a.type().equals(b.type()))
        || locals.containsKey(a)
        || locals.containsKey(b)) {
      return null;
    }
    CurrentRow left = inputs.rowWith(a);
    CurrentRow right = inputs.rowWith(b);
    if (left == null || right == null) {
      return null;
    }
    int leftEntry = left.layout().entry(a);
    int rightEntry = right.layout().entry(b);
    return new SameId(left, leftEntry, right, rightEntry, equal);
  }

  private record SameId(
      CurrentRow left, int leftEntry, CurrentRow right, int rightEntry, boolean equal)
      implements Evaluator {
    @Override
    public @Nullable Object evaluate() {
      return hasNull() ? null : holds();
    }

    @Override
    public boolean holds() {
      return !hasNull()
          && Embeddings.sameId(left.bytes(), leftEntry + 1, right.bytes(), rightEntry + 1) == equal;
    }

    private boolean hasNull() {
      return Embeddings.isNull(left.bytes(), leftEntry)
          || Embeddings.isNull(right.bytes(), rightEntry);
    }
  }

  /** {@code OR} is decided by a true operand, and {@code AND} by a false one. */
  private static Evaluator decidedBy(boolean decisive, Evaluator[] operands) {
    return () -> {
      Boolean result = !decisive;
      for (Evaluator operand : operands) {
        Boolean truth = operand.truth();
        if (truth == null) {
          result = null;
        } else if (truth == decisive) {
          return truth;
        }
      }
      return result;
    };
  }

  private static @Nullable Boolean parity(Evaluator[] operands) {
    Boolean odd = false;
    for (Evaluator operand : operands) {
      Boolean truth = operand.truth();
      odd = odd == null || truth == null ? null : odd ^ truth;
    }
    return odd;
  }

  /** Evaluates no more than it must, so that a later argument raises no error. */
  private static Evaluator firstPresent(Evaluator[] arguments) {
    return () -> {
      Object value = null;
      for (int i = 0; value == null && i < arguments.length; i++) {
        value = arguments[i].evaluate();
      }
      return value;
    };
  }

  private static Evaluator choice(Evaluator[] parts) {
    return () -> {
      for (int i = 0; i + 1 < parts.length; i += 2) {
        if (parts[i].holds()) {
          return parts[i + 1].evaluate();
        }
      }
      return parts[parts.length - 1].evaluate();
    };
  }

  private static Evaluator catching(
      Evaluator attempt, Function<CypherException, @Nullable Object> fallback) {
    return () -> {
      try {
        return attempt.evaluate();
      } catch (CypherException e) {
        if (e.kind() == ErrorKind.DATA_ERROR) {
          throw e;
        }
        return fallback.apply(e);
      }
    };
  }
}
