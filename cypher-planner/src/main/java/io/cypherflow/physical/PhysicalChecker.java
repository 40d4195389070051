package io.cypherflow.physical;

import io.cypherflow.physical.Physical.Branch;
import io.cypherflow.physical.Physical.Broadcast;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Fill;
import io.cypherflow.physical.Physical.Fork;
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
import io.cypherflow.plan.JoinStrategies;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what Flink would run twice, refuse or hang on. It runs where assertions are on, as in
 * tests.
 */
public final class PhysicalChecker implements Physical.Visitor<Stream<Physical>> {
  private final Set<Integer> shared = new HashSet<>();
  private final Set<Integer> captions = new HashSet<>();

  /** The iteration whose round is being checked. */
  private @Nullable Iteration iteration;

  private PhysicalChecker() {}

  /** True, or else it throws. */
  public static boolean isSound(Physical root) {
    new PhysicalChecker().check(root);
    return true;
  }

  /** Each visit checks one node and gives its inputs. */
  private void check(Physical node) {
    node.accept(this).forEach(this::check);
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalStateException(fault);
    }
  }

  private Stream<Physical> once(Caption caption, Stream<Physical> inputs) {
    require(
        captions.add(caption.id()),
        caption.text() + " has two readers, but neither a fork nor a branch");
    return inputs;
  }

  @Override
  public Stream<Physical> visit(Unit node) {
    return once(node.caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(GraphIds node) {
    return once(node.caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(Physical.Given node) {
    return once(node.caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(Physical.Work node) {
    return once(node.caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(Physical.Delivery node) {
    return Stream.of(node.input());
  }

  @Override
  public Stream<Physical> visit(Physical.Gather node) {
    return Stream.of(node.input());
  }

  @Override
  public Stream<Physical> visit(Physical.SortedRanges node) {
    return Stream.of(node.input());
  }

  @Override
  public Stream<Physical> visit(Read node) {
    return once(node.scan().caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(SharedRead node) {
    return once(node.scans().get(node.index()).caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(Pipeline node) {
    require(!(node.input() instanceof Pipeline), "Two pipelines are not fused");
    require(
        node.isInOneTask()
            || node.stages().stream().noneMatch(it -> it.stage() instanceof Stage.Reduce),
        "Several tasks each reduce their own rows");
    return Stream.concat(
        Stream.of(node.input()),
        node.stages().stream()
            .flatMap(
                stage -> once(stage.caption(), stage.broadcasts().stream().map(Broadcast::input))));
  }

  @Override
  public Stream<Physical> visit(ShuffleJoin node) {
    require(
        !node.strategy().broadcasts(),
        node.caption().text() + " shuffles what it should broadcast");
    require(
        iteration == null || node.strategy() == JoinStrategies.Strategy.SORT_MERGE,
        node.caption().text() + " hashes inside an iteration");
    for (Exchange side : List.of(node.left(), node.right())) {
      require(
          !side.kept()
              || (side.input() instanceof ShuffleJoin before
                  && before.partitioning().equals(node.partitioning())),
          node.caption().text() + " keeps partitions that its input does not have");
    }
    return once(node.caption(), Stream.of(node.left().input(), node.right().input()));
  }

  @Override
  public Stream<Physical> visit(Group node) {
    return once(node.caption(), Stream.of(node.input().input()));
  }

  @Override
  public Stream<Physical> visit(Fill node) {
    return once(node.caption(), Stream.of(node.rows().input(), node.answers().input()));
  }

  @Override
  public Stream<Physical> visit(Union node) {
    return once(node.caption(), node.inputs().stream());
  }

  @Override
  public Stream<Physical> visit(Branch node) {
    return shared.add(node.id()) ? Stream.of(node.input()) : Stream.of();
  }

  @Override
  public Stream<Physical> visit(Fork node) {
    return shared.add(node.id()) ? Stream.of(node.input()) : Stream.of();
  }

  @Override
  public Stream<Physical> visit(Iteration node) {
    require(iteration == null, "One iteration is inside another");
    check(node.start());
    Stream.ofNullable(node.constant()).forEach(this::check);
    iteration = node;
    check(node.round());
    iteration = null;
    return once(node.caption(), Stream.of());
  }

  @Override
  public Stream<Physical> visit(LastRound node) {
    require(
        iteration != null && iteration.id() == node.id(),
        "The last round is read outside its iteration");
    return Stream.of();
  }

  @Override
  public Stream<Physical> visit(Physical.Invocation node) {
    return once(node.caption(), Stream.of(node.arguments()));
  }
}
