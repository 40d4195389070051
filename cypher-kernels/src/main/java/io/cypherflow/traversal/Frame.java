package io.cypherflow.traversal;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.PageArena;
import io.cypherflow.path.Stepper;
import io.cypherflow.path.Trail;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Stage;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.stored.Runs;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The one match that a task is extending. Moves overwrite it as they go, so a match allocates
 * nothing, and a value is read from the store only when an expression asks for it.
 */
final class Frame {
  /** In a vertex's slot, or an edge's first. */
  static final int NULL = -1;

  /** An edge takes four slots, of which the first three tell it from all others. */
  static final int TABLE = 0;

  static final int SOURCE = 1;
  static final int PLACE = 2;
  static final int TARGET = 3;
  static final int EDGE_WIDTH = Stepper.EDGE;

  final StoreView store;
  final boolean lossy;
  final int[] numbers;
  final PageArena memory = new PageArena();
  final CurrentRow current;

  /** The work item, block or row that the task has been given. */
  byte[] item = {};

  byte[] row = {};

  /** How many matches the tasks before have counted for this one. */
  long weight = 1;

  @SuppressWarnings("NullAway.Init") // Set before a move runs.
  Output out;

  private final Layout input;

  private final Inputs inputs = new Inputs();
  private final Map<Variable, Integer> slots = new HashMap<>();
  private final Map<Variable, Trail> trails = new HashMap<>();
  private final Set<Variable> used = new HashSet<>();
  private final Map<Column, Cell> carried = new HashMap<>();

  Frame(Stage.Traverse stage, StoreView store) {
    this.store = store;
    this.lossy = stage.lossy();
    this.input = stage.input();

    current = inputs.addRow(input);
    numbers = new int[allot(stage.moves(), 0)];
  }

  /** Gives the first slot that is free afterwards. */
  private int allot(List<Move> moves, int firstFree) {
    int free = firstFree;
    for (Move move : moves) {
      List<Variable> own = new ArrayList<>(move.binds());
      used.addAll(move.uses());
      move.reads().forEach(column -> used.add(column.variable()));
      if (move instanceof Move.Nested nested) {
        free = allot(nested.moves(), free);
      } else if (move instanceof Move.Walk walk) {
        own.addAll(walk.varLength().chain());
        free = allot(Stream.<Move>ofNullable(walk.away()).toList(), free);
      } else if (move instanceof Move.Receive receive) {
        receive.payload().values().forEach(column -> carried.put(column, new Cell()));
      }
      for (Variable variable : own) {
        if (!variable.type().isElement()) {
          trails.putIfAbsent(variable, new Trail());
        } else if (slots.putIfAbsent(variable, free) == null) {
          free += width(variable);
        }
      }
    }
    return free;
  }

  static int width(Variable element) {
    return element.type().is(Kind.EDGE) ? EDGE_WIDTH : 1;
  }

  /** Puts one edge of a vertex's run into some slots. */
  static void setEdge(int[] numbers, int slot, Runs run, int at, int vertex, int neighbour) {
    numbers[slot + TABLE] = run.table;
    numbers[slot + SOURCE] = run.outgoing ? vertex : neighbour;
    numbers[slot + PLACE] = run.place(at);
    numbers[slot + TARGET] = run.outgoing ? neighbour : vertex;
  }

  int slot(Variable element) {
    return requireNonNull(slots.get(element), element.name());
  }

  /** Whether a column follows from a match's numbers alone. */
  boolean isStored(Column column) {
    return !input.has(column)
        && !carried.containsKey(column)
        && column.variable().type().isElement();
  }

  /** Whether the input row has all these columns. */
  boolean isOfRow(Collection<Column> columns) {
    return columns.stream().allMatch(input::has);
  }

  /** Whether any move needs it. */
  boolean isUsed(Variable variable) {
    return used.contains(variable);
  }

  Trail trail(Variable path) {
    return requireNonNull(trails.get(path));
  }

  /** Holds a value that another task has read. */
  Cell cell(Column column) {
    return requireNonNull(carried.get(column));
  }

  void setRow(byte[] bytes) {
    row = bytes;
    current.set(bytes);
  }

  /** What can evaluate expressions over these columns. */
  Inputs reading(Collection<? extends Column> columns) {
    for (Column column : columns) {
      if (!input.has(column)) {
        inputs.defineLoaded(column, carried.containsKey(column) ? cell(column) : stored(column));
      }
    }
    return inputs;
  }

  private Evaluator stored(Column column) {
    Variable variable = column.variable();
    if (!variable.type().isElement()) {
      Trail trail = trail(variable);
      Trail.Elements references = NumberedElement.loading(store, null, null, lossy);
      // After an optional pattern without a match, the start is null.
      return () -> trail.start() == NULL ? null : trail.toPath(references);
    }
    int slot = slot(variable);
    StoredColumn values = new StoredColumn(column, store, lossy);
    return () -> values.get(numbers, slot);
  }

  BooleanSupplier test(Expr predicate) {
    return reading(Expressions.columns(predicate)).compileTest(predicate);
  }
}
