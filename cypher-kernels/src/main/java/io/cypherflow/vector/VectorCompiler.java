package io.cypherflow.vector;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Records;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Compiles expressions over the columns of a batch.
 *
 * <p>An expression becomes a tree of {@link VectorOperation}s as far as there are any for it. The
 * rest takes the general path, which is the {@link Evaluator} of a single row, called for each. So
 * does a whole expression for one batch, if an operation meets a type that it does not know, or an
 * overflow.
 */
public final class VectorCompiler {
  /** Gives null if an operation has given up. */
  private interface Attempt {
    @Nullable ColumnVector evaluate(Batch rows);
  }

  private final List<? extends Column> columns;
  private final Map<Variable, Expr> definitions = new HashMap<>();
  private final Inputs inputs = new Inputs();

  /** Where the general path is, and how many rows it has been at. */
  private Batch batch = new Batch(0, new ColumnVector[0], 0);

  private int row;
  private long visits;

  public VectorCompiler(List<? extends Column> columns) {
    this.columns = columns;
    for (int i = 0; i < columns.size(); i++) {
      inputs.define(columns.get(i), new ColumnReader(i));
    }
  }

  /** Decodes once for each row, however often a loop comes back to it. */
  private final class ColumnReader implements Evaluator {
    private final int index;
    private long decoded;
    private @Nullable Object value;

    ColumnReader(int index) {
      this.index = index;
    }

    @Override
    public @Nullable Object evaluate() {
      if (decoded != visits) {
        value = batch.columns()[index].get(row);
        decoded = visits;
      }
      return value;
    }
  }

  /** Lets later expressions read a variable that no column has. */
  public void define(Variable variable, Expr value) {
    if (!columns.contains(variable)) {
      definitions.put(variable, value);
      inputs.define(variable, inputs.compile(value));
    }
  }

  /** A column as it is, in which elements keep their data. */
  public VectorEvaluator column(Column column) {
    int index = columns.indexOf(column);
    return index < 0 ? compile(column) : rows -> rows.columns()[index];
  }

  /** Elements in its values are only references. */
  public VectorEvaluator compile(Expr expr) {
    Attempt fast = Expressions.isRandom(expr) ? null : attempt(expr, true);
    VectorEvaluator general = general(expr);
    if (fast == null) {
      return general;
    }
    return rows -> {
      ColumnVector values = fast.evaluate(rows);
      return values != null ? values : general.evaluate(rows);
    };
  }

  private VectorEvaluator general(Expr expr) {
    Evaluator evaluator = inputs.compile(expr);
    ColumnVector values = ColumnVector.bounded();
    return rows -> {
      values.clear();
      batch = rows;
      for (row = 0; row < rows.size(); row++) {
        visits++;
        values.addValue(evaluator.evaluate(), ValueCodec.REFERENCES);
      }
      return values;
    };
  }

  /**
   * Null if it has no operation.
   *
   * @param certain whether every row evaluates it. Only then may a part take the general path,
   *     which could raise an error that a condition before it would have avoided.
   */
  private @Nullable Attempt attempt(Expr expr, boolean certain) {
    int index = expr instanceof Column column ? columns.indexOf(column) : -1;
    if (index >= 0) {
      boolean mayHaveData = expr.type().mayHoldElements();
      return rows -> {
        ColumnVector values = rows.columns()[index];
        return mayHaveData && values.hasEncoded() ? null : values;
      };
    } else if (expr instanceof Variable variable && definitions.containsKey(variable)) {
      return attempt(requireNonNull(definitions.get(variable)), certain);
    } else if (expr instanceof Expr.Constant constant) {
      return constant(constant);
    } else if (expr instanceof Expr.Lenient lenient) {
      return attempt(lenient.attempt(), false);
    }
    VectorOperation operation = VectorOperations.of(expr);
    if (operation == null) {
      return null;
    }
    boolean branches =
        !(expr instanceof Expr.Call) || Expressions.isCall(ListFunctions.COALESCE, expr);
    List<Expr> children = VectorOperations.argumentsOf(expr);
    Attempt[] parts = new Attempt[children.size()];
    for (int i = 0; i < parts.length; i++) {
      boolean evaluated = certain && (i == 0 || !branches);
      Attempt part = attempt(children.get(i), evaluated);
      // A list that is only looked at, such as a range, should not be written out.
      if (part == null && (!evaluated || children.get(i).type().is(Kind.LIST))) {
        return null;
      }
      parts[i] = part != null ? part : general(children.get(i))::evaluate;
    }
    return applying(operation, parts);
  }

  private static Attempt applying(VectorOperation operation, Attempt[] parts) {
    ColumnVector[] arguments = new ColumnVector[parts.length];
    ColumnVector out = ColumnVector.bounded();
    return rows -> {
      for (int i = 0; i < parts.length; i++) {
        ColumnVector values = parts[i].evaluate(rows);
        if (values == null) {
          return null;
        }
        arguments[i] = values;
      }
      return operation.apply(arguments, rows.size(), out.clear()) ? out : null;
    };
  }

  /** A large value is left to the general path, which does not copy it for each row. */
  private static @Nullable Attempt constant(Expr.Constant constant) {
    Object value = constant.value();
    if (value instanceof List
        || value instanceof Map
        || value instanceof Records
        || (value instanceof String text && text.length() > Batch.SHARED_BYTES)) {
      return null;
    }
    ColumnVector values = new ColumnVector();
    return rows -> {
      if (values.size() == 0) {
        values.addValue(value, ValueCodec.REFERENCES);
      }
      while (values.size() < rows.size()) {
        values.add(values.tag(0), values.word(0));
      }
      return values;
    };
  }
}
