package io.cypherflow.physical;

import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one stage of a pipeline does to each row. It travels to the tasks, which make a kernel of
 * it.
 */
public sealed interface Stage extends Serializable {
  <R> R accept(Visitor<R> visitor);

  /** Has a method for each stage. */
  interface Visitor<R> {
    R visit(Compute stage);

    R visit(Unwind stage);

    R visit(PackTable stage);

    R visit(Lookup stage);

    R visit(LookupBand stage);

    R visit(PerKeyLimit stage);

    R visit(Intersect stage);

    R visit(BuildFilter stage);

    R visit(RuntimeFilter stage);

    R visit(AskForElements stage);

    R visit(Collapse stage);

    R visit(Aggregate stage);

    R visit(KeepBest stage);

    R visit(Walk stage);

    R visit(Traverse stage);

    R visit(LoadElements stage);

    R visit(Reduce stage);

    R visit(Slice stage);

    R visit(Gate stage);

    R visit(MergeFilters stage);

    R visit(NameMatches stage);

    R visit(RestoreIds stage);

    R visit(GatherMembers stage);
  }

  /** Keeps the rows that pass the predicate, and computes columns. */
  record Compute(Layout input, Expr predicate, Map<Variable, Expr> bindings, Layout output)
      implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** It computes columns too, so that a list which only they read is not copied into each row. */
  record Unwind(
      LogicalOperator.Unwind unwind, Map<Variable, Expr> bindings, Layout input, Layout output)
      implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Packs the rows of a lookup table.
   *
   * @param kept what the table holds of each row besides the key; null for all
   */
  record PackTable(Key key, @Nullable Key kept) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Probes the one broadcast table, which is the join's build side. */
  record Lookup(Key probe, boolean outer, Pairing pairing) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Probes the one broadcast table, which is keyed by the band's value, for a range of keys. */
  record LookupBand(LogicalOperator.Band band, Pairing.Merge pairing) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Passes only about so many of one task's rows with each key. */
  record PerKeyLimit(Key key, long rows) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Intersects the lists of neighbours in two broadcast tables.
   *
   * @param inputs the layouts of the rows at hand and of the two tables
   */
  record Intersect(LogicalOperator.Intersect intersect, List<Layout> inputs, Layout output)
      implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Makes a Bloom filter of one column's ids. */
  record BuildFilter(Layout input, Variable key) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Makes one Bloom filter of those of all tasks. */
  record MergeFilters() implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Drops most rows whose id is not in the broadcast filter. */
  record RuntimeFilter(Layout input, Variable key) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Gives a request for each element in a column, with the column's {@link Key.Digest} as the
   * sender.
   */
  record AskForElements(Key.Digest sender, Kind kind) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Collapse(LogicalOperator.Collapse collapse, Layout input, Layout output) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * One phase of a hash aggregation.
   *
   * @param partitions how many the blocks between its phases are cut into
   * @param runKey if there is one, it is an integer key whose equal values follow each other in one
   *     task
   * @param evenIfEmpty whether the one group without keys exists even if there is no row
   */
  record Aggregate(
      Aggregate.Phase phase,
      LogicalOperator.Aggregate aggregate,
      Layout input,
      Layout output,
      int partitions,
      @Nullable Column runKey,
      boolean evenIfEmpty)
      implements Stage {
    /** All but the last come one after the other, with an exchange between. */
    public enum Phase {
      /** Rows become blocks, and fewer where a bounded table can merge them. */
      PARTIAL,
      /** Equal values of the {@code DISTINCT} aggregates have met, and are aggregated. */
      DISTINCT,
      /** Blocks become one row for each group. */
      FINAL,
      /** All at once, where the rows of a group are in one task already. */
      WHOLE
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Keeps only so many of one task's rows: the first by the order, or else any.
   *
   * @param partition with an order, it starts anew wherever these differ from the row before
   */
  record KeepBest(@Nullable Key order, List<Variable> partition, long count) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** One phase of an expansion. */
  record Walk(Walk.Phase phase, Expansion expansion) implements Stage {
    /** A walk is a path so far, and a visit is the walk by which a search has reached a vertex. */
    public enum Phase {
      START_WALKS,
      START_VISITS,

      /** All phases at once, with all steps broadcast and numbered. */
      FIND_PATHS,
      KEEP_ACTIVE,
      KEEP_RESULTS,
      SETTLE_VISITS,
      /** Makes steps of the visits, to be walked back. */
      TAKE_LAST_STEPS,
      FINISH_WALKS
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * One task's fragment of a traversal. It takes work items if it has a {@link Move.Start}, blocks
   * if it has a {@link Move.Receive}, and else rows.
   *
   * @param input the layout of the rows that the whole traversal starts from
   */
  record Traverse(Layout input, List<Move> moves, boolean lossy) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Looks the elements inside a column up in a store: any vertices, or the edges of a path. */
  record LoadElements(LogicalOperator.Fetch fetch, Layout input, Layout output, boolean lossy)
      implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Sorts the rows of the one task that has them all, and keeps a range of them. */
  record Reduce(@Nullable Key order, Reduction reduction) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** One phase of keeping a range of the rows of all tasks, the first task's first. */
  record Slice(Duty duty, long skip, long end) implements Stage {
    /**
     * Each task numbers its rows, all learn how many each has, and so each row's place is known.
     */
    public enum Duty {
      NUMBER_ROWS,
      COUNT_ROWS,
      KEEP_RANGE
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** One phase of passing all rows or none, by whether some other rows are more than so many. */
  record Gate(Role role, long few) implements Stage {
    /** Each task counts its rows, and the counts are broadcast to the gates. */
    public enum Role {
      COUNT_ROWS,
      SEND_COUNTS,
      PASS_IF_FEW,
      PASS_IF_MANY
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Puts a new graph id behind each row, where it moves no column. */
  record NameMatches() implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * In a query on each graph of a collection, turns the copies of elements back into their
   * originals.
   */
  record RestoreIds(Layout layout, Variable graph) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Says for each vertex, or each edge, in these columns which matches it is in. */
  record GatherMembers(Layout input, List<Variable> columns, Kind kind) implements Stage {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
