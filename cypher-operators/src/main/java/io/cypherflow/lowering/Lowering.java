package io.cypherflow.lowering;

import static io.cypherflow.serializer.EmbeddingType.ROWS;
import static java.util.Objects.requireNonNull;

import io.cypherflow.change.Product;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.KernelFunction;
import io.cypherflow.flow.Selector;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.path.Walks;
import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Pairing;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Branch;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Fill;
import io.cypherflow.physical.Physical.Filling;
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
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.PlannedRead;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stage.KernelFactory;
import io.cypherflow.stage.RowKernels;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.operators.Keys;
import org.apache.flink.api.common.operators.base.JoinOperatorBase.JoinHint;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.CoGroupOperator;
import org.apache.flink.api.java.operators.JoinOperator;
import org.apache.flink.api.java.operators.MapOperator;
import org.apache.flink.api.java.operators.join.JoinType;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.typeutils.TupleTypeInfo;
import org.jspecify.annotations.Nullable;

/** Builds the dataflow of a physical plan, node by node. It decides nothing, and starts no job. */
public final class Lowering implements Physical.Visitor<Chain> {
  private final FlinkGraph graph;
  private final boolean counted;
  private final Map<Slot, StepOutput> slots;
  private final Map<Integer, Branches> branches = new HashMap<>();

  /** The rows of each fork, and the last round of each iteration. */
  private final Map<Integer, DataSet<byte[]>> forks = new HashMap<>();

  /**
   * With {@code counted}, the same operators also count their rows, each under its {@link
   * Caption#counter}.
   */
  public Lowering(FlinkGraph graph, boolean counted) {
    this(graph, counted, Map.of());
  }

  /** For a part of a statement that writes, which reads the rows of earlier steps. */
  public Lowering(FlinkGraph graph, boolean counted, Map<Slot, StepOutput> slots) {
    this.slots = slots;
    this.graph = graph;
    this.counted = counted;
  }

  public DataSet<byte[]> lower(Physical node) {
    return node.accept(this).build();
  }

  private @Nullable String counter(Caption caption) {
    return counted ? caption.counter() : null;
  }

  @Override
  public Chain visit(Unit node) {
    return rowsOf(null);
  }

  @Override
  public Chain visit(GraphIds node) {
    Variable column = node.column();
    Layout layout = node.layout();
    return EpgmGraph.scan(
        graph.heads(),
        new ElementPass.Whole(
            Kind.VERTEX, node.caption().text(), () -> RowKernels.idsAs(column, layout)));
  }

  @Override
  public Chain visit(Physical.Given node) {
    return rowsOf(node.slot());
  }

  @Override
  public Chain visit(Physical.Invocation node) {
    return ((ProcedureFlow) node.flow())
        .run(graph.withoutDeleted(), lower(node.arguments()))
        .then(
            node.caption().text(),
            task -> (row, out) -> out.collect(row),
            List.of(),
            counter(node.caption()));
  }

  /** Without a slot there is one row, which is empty. */
  public Chain rowsOf(@Nullable Slot slot) {
    if (slot != null && slot.supply() instanceof SuppliedRows supplied) {
      return supplied.read(graph.environment());
    }
    return slot == null
        ? Chain.overOne(Flows.of(graph.environment(), List.of(new byte[0])))
        : requireNonNull(slots.get(slot)).read(graph.environment(), Product.ROWS);
  }

  @Override
  public Chain visit(Physical.Work node) {
    WorkItems items = new WorkItems(graph.environment(), node.items());
    return node.isInOneTask() ? Chain.overOne(items.setParallelism(1)) : Chain.overWork(items);
  }

  @Override
  public Chain visit(Physical.Delivery node) {
    return Chain.over(Flows.deliver(lower(node.input())));
  }

  @Override
  public Chain visit(Physical.Gather node) {
    return Chain.inOneTask(lower(node.input()));
  }

  @Override
  public Chain visit(Physical.SortedRanges node) {
    return Flows.sortedRanges(node.input().accept(this), KernelFactory.key(node.order()));
  }

  @Override
  public Chain visit(Read node) {
    return graph.scan(new PlannedRead(List.of(node.scan()), false, counted));
  }

  @Override
  public Chain visit(SharedRead node) {
    return once(
            branches,
            node.id(),
            () -> new Branches(graph.scan(new PlannedRead(node.scans(), true, counted)).build()))
        .read(node.index());
  }

  @Override
  public Chain visit(Pipeline node) {
    Chain chain = node.input().accept(this);
    for (Fused fused : node.stages()) {
      List<DataSet<byte[]>> broadcasts =
          fused.broadcasts().stream()
              .map(it -> it.input().accept(this).then("Pack", opener(it.packing())).build())
              .toList();
      chain =
          chain.then(
              fused.caption().text(), opener(fused.stage()), broadcasts, counter(fused.caption()));
    }
    return chain;
  }

  private Opener<Kernel> opener(Stage stage) {
    StoreAccess store =
        stage instanceof Stage.Traverse || stage instanceof Stage.LoadElements
            ? graph.store()
            : null;
    return task -> stage.accept(new KernelFactory(task, store));
  }

  @Override
  public Chain visit(ShuffleJoin node) {
    MapFunction<Tuple2<byte[], byte[]>, byte[]> dropKey = pair -> pair.f1;
    return Chain.over(new MapOperator<>(pairs(node), ROWS, dropKey, "Cypher").name("Drop the key"));
  }

  /**
   * Flink forgets a partitioning that came from a key selector. So a join pairs each row with its
   * key and declares that it forwards it, and the next join may take those pairs as they are.
   */
  private DataSet<Tuple2<byte[], byte[]>> pairs(ShuffleJoin node) {
    JoinHint hint =
        switch (node.strategy()) {
          case HASH_LEFT -> JoinHint.REPARTITION_HASH_FIRST;
          case HASH_RIGHT -> JoinHint.REPARTITION_HASH_SECOND;
          case SORT_MERGE -> JoinHint.REPARTITION_SORT_MERGE;
          case BROADCAST_LEFT, BROADCAST_RIGHT ->
              throw new IllegalArgumentException("A lookup is a stage");
        };
    DataSet<Tuple2<byte[], byte[]>> left = pairs(node.left());
    Keys<Tuple2<byte[], byte[]>> first = new Keys.ExpressionKeys<>(0, left.getType());
    Pairing pairing = node.pairing();
    KernelFunction.EachPair function =
        new KernelFunction.EachPair(
            task -> pairing.accept(new KernelFactory(task)), counter(node.caption()));
    String name = node.caption().text();
    return new JoinOperator.EquiJoin<>(
            left,
            pairs(node.right()),
            first,
            first,
            function,
            left.getType(),
            hint,
            name,
            node.outer() ? JoinType.LEFT_OUTER : JoinType.INNER)
        .withForwardedFieldsFirst("f0")
        .name(name);
  }

  private DataSet<Tuple2<byte[], byte[]>> pairs(Exchange input) {
    if (input.kept()) {
      return pairs((ShuffleJoin) input.input());
    }
    Selector key = new Selector(key(input));
    MapFunction<byte[], Tuple2<byte[], byte[]>> addKey = row -> Tuple2.of(key.getKey(row), row);
    return new MapOperator<>(
            lower(input.input()),
            new TupleTypeInfo<Tuple2<byte[], byte[]>>(key.getProducedType(), ROWS),
            addKey,
            "Cypher")
        .name("Add the key");
  }

  private static RowKey key(Exchange exchange) {
    return KernelFactory.key(requireNonNull(exchange.key()));
  }

  @Override
  public Chain visit(Group node) {
    Exchange input = node.input();
    Reduction reduction = node.reduction();
    return Chain.over(
        Flows.group(
            lower(input.input()),
            input.key() == null ? null : key(input),
            input.order() == null ? null : KernelFactory.key(input.order()),
            node.caption().text(),
            new KernelFunction.EachGroup(
                task -> reduction.accept(new KernelFactory(task)), counter(node.caption()))));
  }

  @Override
  public Chain visit(Fill node) {
    Filling filling = node.filling();
    String name = node.caption().text();
    return Chain.over(
        new CoGroupOperator<>(
                lower(node.rows().input()),
                lower(node.answers().input()),
                Selector.keys(key(node.rows())),
                Selector.keys(key(node.answers())),
                new KernelFunction.EachCoGroup(
                    task -> KernelFactory.fill(filling), counter(node.caption())),
                ROWS,
                null,
                name)
            .name(name));
  }

  @Override
  public Chain visit(Union node) {
    return Chain.over(node.inputs().stream().map(this::lower).reduce(Flows::union).orElseThrow());
  }

  @Override
  public Chain visit(Branch node) {
    return once(branches, node.id(), () -> Branches.of(node.input().accept(this))).read();
  }

  @Override
  public Chain visit(Fork node) {
    return Chain.over(once(forks, node.id(), () -> lower(node.input())));
  }

  @Override
  public Chain visit(Iteration node) {
    return Chain.over(
        Iterations.run(
            lower(node.start()),
            node.constant() == null ? null : lower(node.constant()),
            node.maxRounds(),
            node.caption().text(),
            Walks::isActive,
            last -> {
              forks.put(node.id(), last);
              return lower(node.round());
            }));
  }

  @Override
  public Chain visit(LastRound node) {
    return Chain.over(requireNonNull(forks.get(node.id())));
  }

  /** Unlike {@code computeIfAbsent}, it lets what it builds add to the map. */
  private static <T> T once(Map<Integer, T> built, int id, Supplier<T> builder) {
    T known = built.get(id);
    T value = known != null ? known : builder.get();
    built.put(id, value);
    return value;
  }
}
