package io.cypherflow.physical;

import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A dataflow, with every decision made: what runs together in one task, what is shuffled, broadcast
 * or held, and which side a table is built of. Lowering has one way to wire each node.
 *
 * <pre>
 * Pipeline(Delivery(Pipeline(Read(edges), [Lookup(Broadcast(Read(persons))), Aggregate])), [Aggregate])
 * </pre>
 *
 * It is a tree, except that nodes with one id are one node, which is computed once.
 */
public sealed interface Physical {
  <R> R accept(Visitor<R> visitor);

  /** Whether one task has all its rows, so that what comes next needs no exchange. */
  default boolean isInOneTask() {
    return this instanceof Unit
        || this instanceof Gather
        || (this instanceof Work work && work.items == 1)
        || (this instanceof Pipeline pipeline && pipeline.input.isInOneTask());
  }

  /**
   * Has a method for each node, so that a new one does not compile until it is handled everywhere.
   */
  interface Visitor<R> {
    R visit(Unit node);

    R visit(GraphIds node);

    R visit(Given node);

    R visit(Work node);

    R visit(Invocation node);

    R visit(Delivery node);

    R visit(Gather node);

    R visit(SortedRanges node);

    R visit(Read node);

    R visit(SharedRead node);

    R visit(Pipeline node);

    R visit(ShuffleJoin node);

    R visit(Group node);

    R visit(Fill node);

    R visit(Union node);

    R visit(Branch node);

    R visit(Fork node);

    R visit(Iteration node);

    R visit(LastRound node);
  }

  /** One row without columns. */
  record Unit(Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** One row for each graph of a collection. */
  record GraphIds(Variable column, Layout layout, Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The rows that an earlier step of the statement has left. */
  record Given(Slot slot, Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A procedure's own dataflow, from rows of its arguments to rows of those and of its results. */
  record Invocation(Physical arguments, Slot.Supply flow, Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The numbers of so many work items, which tasks take as they become free. */
  record Work(int items, Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Blocks on their way to the tasks that they name. Nothing is sorted. */
  record Delivery(Physical input) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** All rows in one task. The stages after it finish even if there are none. */
  record Gather(Physical input) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Each task gets one range of the rows, and sorts it. The first task has the first range. */
  record SortedRanges(Physical input, Key order) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A read of the graph for one scan. */
  record Read(ScanRequest scan) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * One of several scans that one read serves, behind a pipeline breaker as for a {@link Branch}.
   */
  record SharedRead(int id, List<ScanRequest> scans, int index) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Stages that run in the task that has the input, each handing its rows to the next by a method
   * call.
   */
  record Pipeline(Physical input, List<Fused> stages) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A stage in its pipeline, with the inputs that every task gets whole. */
  record Fused(Stage stage, List<Broadcast> broadcasts, Caption caption) {}

  /** Rows that are sent to all tasks, in the form that a stage has packed them in. */
  record Broadcast(Physical input, Stage packing, Caption caption) {}

  /**
   * Rows on their way to the task that owns their key.
   *
   * @param key null to gather all in one task, unsorted
   * @param order what the rows of one key are sorted by
   * @param kept whether the input is a {@link ShuffleJoin} that has left them there, so that
   *     nothing moves
   */
  record Exchange(Physical input, @Nullable Key key, @Nullable Key order, boolean kept) {
    public static Exchange by(Key key, Physical input) {
      return new Exchange(input, key, null, false);
    }
  }

  /**
   * A join that brings the rows of each key together.
   *
   * @param outer whether a left row without a match is paired with null
   * @param partitioning the variables that its rows stay partitioned by, if any
   */
  record ShuffleJoin(
      Exchange left,
      Exchange right,
      JoinStrategies.Strategy strategy,
      boolean outer,
      Pairing pairing,
      List<Variable> partitioning,
      Caption caption)
      implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Handles all rows of each key together. */
  record Group(Exchange input, Reduction reduction, Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Gives rows the elements that they have asked for with {@link Stage.AskForElements}. */
  record Fill(Exchange rows, Exchange answers, Filling filling, Caption caption)
      implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** What a {@link Fill} reads and writes. */
  record Filling(LogicalOperator.Fetch fetch, Layout input, Layout elements, Layout output)
      implements Serializable {}

  record Union(List<Physical> inputs, Caption caption) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * One of several readers of its input. It is a pipeline breaker: it takes in all rows before it
   * passes one on, so that no reader can stall another.
   */
  record Branch(int id, Physical input) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Rows that several operators read as they come, none of which waits for another. */
  record Fork(int id, Physical input) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Repeats a round until it leaves no walk active.
   *
   * @param constant what each round reads besides its {@link LastRound}, if anything
   */
  record Iteration(
      int id,
      Physical start,
      @Nullable Fork constant,
      int maxRounds,
      Physical round,
      Caption caption)
      implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** In the round of the iteration with this id, the rows of the round before. */
  record LastRound(int id) implements Physical {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
