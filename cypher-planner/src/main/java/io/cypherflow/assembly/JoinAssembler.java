package io.cypherflow.assembly;

import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Pairing;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Broadcast;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Fill;
import io.cypherflow.physical.Physical.Filling;
import io.cypherflow.physical.Physical.ShuffleJoin;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.JoinStrategies.Strategy;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Set;

/**
 * Joins, intersections and fetches.
 *
 * @param reusesPartitions whether an input that an earlier join has shuffled alike stays put
 */
record JoinAssembler(Assembler assembler, boolean reusesPartitions) {
  Physical join(
      Rows left, Rows right, Join join, Strategy strategy, Layout output, Caption caption) {
    if (strategy == Strategy.BROADCAST_LEFT) {
      return join(
          /* left= */ right,
          /* right= */ left,
          join.mirrored(),
          Strategy.BROADCAST_RIGHT,
          output,
          caption);
    }
    Key leftKey = left.by(join.keys(), join.leftValues());
    Key rightKey = right.by(join.keys(), join.rightValues());
    boolean outer = join.kind().keepsUnmatched();
    if (strategy == Strategy.BROADCAST_RIGHT) {
      Set<Column> read = Expressions.columns(join.predicate());
      Layout kept =
          Layout.of(
              right.layout().columns().stream()
                  .filter(it -> (output.has(it) || read.contains(it)) && !left.layout().has(it))
                  .toList());
      return Assembler.then(
          left.node(),
          new Stage.Lookup(leftKey, outer, new Pairing.Merge(join, left.layout(), kept, output)),
          caption,
          assembler.table(right.node(), rightKey, right.by(kept.columns(), List.of())));
    }
    List<Variable> partitioning =
        reusesPartitions && join.leftValues().isEmpty() ? join.keys() : List.of();
    return new ShuffleJoin(
        exchange(left, leftKey, partitioning),
        exchange(right, rightKey, partitioning),
        strategy,
        outer,
        new Pairing.Merge(join, left.layout(), right.layout(), output),
        partitioning,
        caption);
  }

  private static Exchange exchange(Rows input, Key key, List<Variable> partitioning) {
    boolean kept =
        !partitioning.isEmpty()
            && input.node() instanceof ShuffleJoin before
            && before.partitioning().equals(partitioning);
    return new Exchange(input.node(), key, null, kept);
  }

  /** Without a band, a lookup in which every row has the same, empty key. */
  Physical cross(
      Rows probe,
      Rows table,
      LogicalOperator.Cross cross,
      Expr predicate,
      Layout output,
      Caption caption) {
    Join join =
        new Join(
            cross.exists() == null ? LogicalOperator.JoinKind.INNER : LogicalOperator.JoinKind.SEMI,
            List.of(),
            List.of(),
            List.of(),
            predicate,
            false);
    LogicalOperator.Band band = cross.band();
    return band == null
        ? join(probe, table, join, Strategy.BROADCAST_RIGHT, output, caption)
        : Assembler.then(
            probe.node(),
            new Stage.LookupBand(
                band, new Pairing.Merge(join, probe.layout(), table.layout(), output)),
            caption,
            assembler.table(table.node(), table.by(List.of(), List.of(band.value())), null));
  }

  Physical intersect(
      List<Rows> inputs, LogicalOperator.Intersect intersect, Layout output, Caption caption) {
    Rows first = inputs.get(1);
    Rows second = inputs.get(2);
    return Assembler.then(
        inputs.get(0).node(),
        new Stage.Intersect(intersect, inputs.stream().map(Rows::layout).toList(), output),
        caption,
        assembler.table(first.node(), first.by(intersect.firstKeys(), List.of()), null),
        assembler.table(second.node(), second.by(intersect.secondKeys(), List.of()), null));
  }

  Physical runtimeFilter(Rows input, Rows keys, Variable key, Caption caption) {
    return Assembler.then(
        input.node(),
        new Stage.RuntimeFilter(input.layout(), key),
        caption,
        new Broadcast(
            new Physical.Gather(
                assembler.then(
                    keys.node(), new Stage.BuildFilter(keys.layout(), key), "Each task's filter")),
            new Stage.MergeFilters(),
            assembler.caption("Broadcast a Bloom filter of " + key)));
  }

  /**
   * Each value asks for its elements, a join with the scan answers, and the answers find their rows
   * again by a digest of the value.
   */
  Physical fetch(
      Rows input, Rows scan, Fetch fetch, boolean fewRequests, Layout output, Caption caption) {
    Physical rows = assembler.shared(input).node();
    Key.Digest digest = new Key.Digest(input.layout(), fetch.source());
    Kind kind = fetch.loaded().type().is(Kind.VERTEX) ? Kind.VERTEX : Kind.EDGE;
    Physical requests =
        assembler.then(rows, new Stage.AskForElements(digest, kind), "Ask for elements");
    Key element = scan.by(List.of(fetch.loaded().variable()), List.of());
    Physical answers =
        fewRequests
            ? Assembler.then(
                scan.node(),
                new Stage.Lookup(element, false, new Pairing.Answer(false)),
                assembler.caption("Find elements (lookup)"),
                assembler.table(requests, Key.Part.ELEMENT_ASKED_FOR, null))
            : new ShuffleJoin(
                Exchange.by(Key.Part.ELEMENT_ASKED_FOR, requests),
                Exchange.by(element, scan.node()),
                Strategy.HASH_RIGHT,
                false,
                new Pairing.Answer(true),
                List.of(),
                assembler.caption("Find elements (hash right)"));
    return new Fill(
        Exchange.by(digest, rows),
        Exchange.by(Key.Part.ASKING_DIGEST, answers),
        new Filling(fetch, input.layout(), scan.layout(), output),
        caption);
  }
}
