package io.cypherflow.assembly;

import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Branch;
import io.cypherflow.physical.Physical.Broadcast;
import io.cypherflow.physical.Physical.Fork;
import io.cypherflow.physical.Physical.Fused;
import io.cypherflow.physical.Physical.Pipeline;
import io.cypherflow.physical.Physical.Union;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.PlanText;
import io.cypherflow.query.Expressions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the nodes of one physical plan together, and hands out their ids. */
final class Assembler {
  /** Whether the nodes that read properties round a decimal that no float holds. */
  final boolean lossy;

  /** How many tasks the plan is for. */
  final int tasks;

  private int ids;
  private int captions;

  Assembler(boolean lossy, int tasks) {
    this.tasks = tasks;
    this.lossy = lossy;
  }

  int newId() {
    return ++ids;
  }

  /** The caption of what gives a logical operator's rows. */
  Caption caption(Plan plan, String how, Layout layout) {
    return new Caption(
        ++captions,
        PlanText.describe(plan.operator()) + (how.isEmpty() ? "" : " (" + how + ")"),
        layout,
        plan.rows());
  }

  /** The caption of a step on the way there. */
  Caption caption(String text) {
    return new Caption(++captions, text, null, Double.NaN);
  }

  /**
   * Adds a stage. It is fused with those before it, since only a fork or a branch has a second
   * reader.
   */
  static Physical then(Physical input, Stage stage, Caption caption, Broadcast... broadcasts) {
    Fused fused = new Fused(stage, List.of(broadcasts), caption);
    return input instanceof Pipeline before
        ? new Pipeline(
            before.input(), Stream.concat(before.stages().stream(), Stream.of(fused)).toList())
        : new Pipeline(input, List.of(fused));
  }

  Physical then(Physical input, Stage stage, String text) {
    return then(input, stage, caption(text));
  }

  /** The same rows in another layout. */
  Physical arrange(Rows input, Layout output) {
    return input.layout().equals(output)
        ? input.node()
        : then(
            input.node(),
            new Stage.Compute(input.layout(), Expressions.TRUE, Map.of(), output),
            "Arrange columns");
  }

  /** The build side of a lookup, which holds of each row what {@code kept} cuts, or all. */
  Broadcast table(Physical input, Key key, @Nullable Key kept) {
    return new Broadcast(
        input, new Stage.PackTable(key, kept), caption("Broadcast a table by " + key));
  }

  /** Rows that any number of operators may read. */
  Rows shared(Rows rows) {
    return new Rows(new Branch(newId(), rows.node()), rows.layout());
  }

  Fork fork(Physical input) {
    return new Fork(newId(), input);
  }

  Physical union(List<Physical> inputs) {
    return inputs.size() == 1 ? inputs.get(0) : new Union(inputs, caption("Union"));
  }
}
