package io.cypherflow.physical;

import static java.util.Objects.requireNonNull;

import io.cypherflow.physical.Physical.Branch;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Fill;
import io.cypherflow.physical.Physical.Fork;
import io.cypherflow.physical.Physical.Fused;
import io.cypherflow.physical.Physical.GraphIds;
import io.cypherflow.physical.Physical.Group;
import io.cypherflow.physical.Physical.Iteration;
import io.cypherflow.physical.Physical.LastRound;
import io.cypherflow.physical.Physical.Pipeline;
import io.cypherflow.physical.Physical.Read;
import io.cypherflow.physical.Physical.SharedRead;
import io.cypherflow.physical.Physical.ShuffleJoin;
import io.cypherflow.physical.Physical.Union;
import io.cypherflow.physical.Physical.Unit;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns a physical plan into the tree that {@code EXPLAIN} shows. An operator runs in the same task
 * as its first input, unless an exchange or a pipeline breaker stands between them.
 */
public final class Explainer implements Physical.Visitor<PlanTree> {
  private final Function<Caption, @Nullable Long> actual;
  private final Map<Integer, PlanTree> shown = new HashMap<>();

  /** Takes what gives an operator's rows, or null where they were not counted. */
  public Explainer(Function<Caption, @Nullable Long> actual) {
    this.actual = actual;
  }

  public PlanTree of(TablePlan plan) {
    PlanTree rows = plan.root().accept(this);
    return plan.order() == null
        ? rows
        : new PlanTree(
            "Sort by " + plan.order(), "", rows.estimated(), rows.actual(), List.of(rows));
  }

  public PlanTree of(GraphResultPlan plan) {
    String heads =
        plan.construction().creations().isEmpty() ? "Graph heads" : "Graph heads and new elements";
    return PlanTree.of(
        "Graphs",
        PlanTree.of(heads, plan.matches().accept(this)),
        members(plan.edges()),
        members(plan.vertices()));
  }

  private PlanTree members(GraphResultPlan.Members members) {

    PlanTree rows = members.rows().accept(this);
    return PlanTree.of(
        (members.kind() == Kind.EDGE ? "Read edges" : "Read vertices")
            + (members.withEnds() ? ", with the ends of the edges" : ""),
        PlanTree.of(
            members.broadcast()
                ? "Broadcast a table by id"
                : "Broadcast a Bloom filter, and Exchange by id",
            rows));
  }

  private PlanTree line(Caption caption, List<PlanTree> inputs) {
    return new PlanTree(
        caption.text(),
        caption.layout() == null ? "" : caption.layout().columns().toString(),
        caption.rows(),
        actual.apply(caption),
        inputs);
  }

  private PlanTree exchange(Exchange exchange) {
    String where =
        exchange.key() == null || exchange.key() == Key.Part.NOTHING
            ? "Exchange to one task"
            : (exchange.kept() ? "Keep the partitions by " : "Exchange by ") + exchange.key();
    return PlanTree.of(
        where + (exchange.order() == null ? "" : ", sorted by " + exchange.order()),
        exchange.input().accept(this));
  }

  /** What several operators read is spelled out where it comes first. */
  private PlanTree once(String text, int id, Physical input) {
    PlanTree known = shown.get(id);
    PlanTree rows = known != null ? known : input.accept(this);
    shown.put(id, rows);
    return new PlanTree(
        text + " #" + id + (known == null ? "" : ", as above"),
        "",
        Double.NaN,
        rows.actual(),
        known == null ? List.of(rows) : List.of());
  }

  @Override
  public PlanTree visit(Unit node) {
    return line(node.caption(), List.of());
  }

  @Override
  public PlanTree visit(GraphIds node) {
    return line(node.caption(), List.of());
  }

  @Override
  public PlanTree visit(Physical.Given node) {
    return line(node.caption(), List.of());
  }

  @Override
  public PlanTree visit(Physical.Work node) {
    return line(node.caption(), List.of());
  }

  @Override
  public PlanTree visit(Physical.Delivery node) {
    return PlanTree.of("Exchange blocks", node.input().accept(this));
  }

  @Override
  public PlanTree visit(Physical.Gather node) {
    return PlanTree.of("Exchange to one task", node.input().accept(this));
  }

  @Override
  public PlanTree visit(Physical.SortedRanges node) {
    return PlanTree.of("Exchange by ranges, sorted by " + node.order(), node.input().accept(this));
  }

  @Override
  public PlanTree visit(Read node) {
    return line(node.scan().caption(), List.of());
  }

  @Override
  public PlanTree visit(SharedRead node) {
    PlanTree scan = line(node.scans().get(node.index()).caption(), List.of());
    return new PlanTree(
        "Pipeline breaker on read #" + node.id(), "", Double.NaN, scan.actual(), List.of(scan));
  }

  @Override
  public PlanTree visit(Pipeline node) {
    PlanTree tree = node.input().accept(this);
    for (Fused stage : node.stages()) {
      List<PlanTree> inputs = new ArrayList<>(List.of(tree));
      stage
          .broadcasts()
          .forEach(it -> inputs.add(PlanTree.of(it.caption().text(), it.input().accept(this))));
      if (stage.stage() instanceof Stage.Traverse fragment) {
        // In the order that they run in, and above the rows that they start from.
        inputs.addAll(
            0,
            fragment.moves().stream()
                .map(move -> PlanTree.of(Errors.shorten(move.toString(), 300)))
                .toList());
      }
      tree = line(stage.caption(), inputs);
    }
    return tree;
  }

  @Override
  public PlanTree visit(ShuffleJoin node) {
    return line(node.caption(), List.of(exchange(node.left()), exchange(node.right())));
  }

  @Override
  public PlanTree visit(Group node) {
    return line(node.caption(), List.of(exchange(node.input())));
  }

  @Override
  public PlanTree visit(Fill node) {
    return line(node.caption(), List.of(exchange(node.rows()), exchange(node.answers())));
  }

  @Override
  public PlanTree visit(Union node) {
    PlanTree line =
        line(node.caption(), node.inputs().stream().map(input -> input.accept(this)).toList());
    // No task runs a union, so none has counted its rows.
    boolean counted = line.inputs().stream().allMatch(input -> input.actual() != null);
    Long rows =
        counted
            ? line.inputs().stream().mapToLong(input -> requireNonNull(input.actual())).sum()
            : null;
    return new PlanTree(line.operator(), line.columns(), line.estimated(), rows, line.inputs());
  }

  @Override
  public PlanTree visit(Branch node) {
    return once("Pipeline breaker on", node.id(), node.input());
  }

  @Override
  public PlanTree visit(Fork node) {
    return once("Fork", node.id(), node.input());
  }

  @Override
  public PlanTree visit(Iteration node) {
    return line(
        node.caption(),
        List.of(node.start().accept(this), PlanTree.of("Each round", node.round().accept(this))));
  }

  @Override
  public PlanTree visit(LastRound node) {
    return PlanTree.of("Last round");
  }

  @Override
  public PlanTree visit(Physical.Invocation node) {
    return line(node.caption(), List.of(node.arguments().accept(this)));
  }
}
