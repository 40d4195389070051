package io.cypherflow.stage;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.aggregate.BestRows;
import io.cypherflow.aggregate.Collapser;
import io.cypherflow.aggregate.Gates;
import io.cypherflow.aggregate.GraphMembers;
import io.cypherflow.aggregate.PerKeyLimiter;
import io.cypherflow.aggregate.Slices;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.aggregate.TopRows;
import io.cypherflow.group.HashAggregation;
import io.cypherflow.kernel.CoGroupKernel;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.kernel.Task;
import io.cypherflow.path.BreadthFirstSearch;
import io.cypherflow.path.PathEnumeration;
import io.cypherflow.path.TableWalker;
import io.cypherflow.path.Walks;
import io.cypherflow.physical.Expansion;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Pairing;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.table.IdFilter;
import io.cypherflow.table.LookupTable;
import io.cypherflow.table.Probe;
import io.cypherflow.traversal.ElementFinder;
import io.cypherflow.traversal.Traverser;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes the kernel for each thing that a physical plan asks a task to do. */
public record KernelFactory(Task task, @Nullable StoreAccess store)
    implements Stage.Visitor<Kernel>, Pairing.Visitor<PairKernel>, Reduction.Visitor<GroupKernel> {
  /** For what reads no store. */
  public KernelFactory(Task task) {
    this(task, null);
  }

  public static RowKey key(Key key) {
    if (key instanceof Key.Columns columns) {
      return RowKey.of(columns.layout(), columns.identical(), columns.equivalent());
    } else if (key instanceof Key.Order order) {
      return RowKey.order(order.layout(), order.column());
    } else if (key instanceof Key.Digest digest) {
      return FetchKernels.digest(digest);
    }
    return switch ((Key.Part) key) {
      case WALK_END -> RowKey.range(Walks.END, ID_ENTRY);
      case WALK_END_AND_ANCHOR -> RowKey.range(Walks.END, 2 * ID_ENTRY);
      case WHETHER_ACTIVE -> RowKey.range(0, 1);
      case ELEMENT_ASKED_FOR -> FetchKernels.ELEMENT;
      case ASKING_DIGEST -> FetchKernels.SENDER;
      case NOTHING -> new RowKey(1, () -> row -> new byte[1]);
    };
  }

  private static @Nullable UnaryOperator<byte[]> open(@Nullable Key key) {
    return key == null ? null : key(key).open();
  }

  public static CoGroupKernel fill(Physical.Filling filling) {
    return FetchKernels.fill(filling);
  }

  @Override
  public Kernel visit(Stage.Compute stage) {
    return new FilterAndProject(stage);
  }

  @Override
  public Kernel visit(Stage.Unwind stage) {
    return RowKernels.unwind(stage);
  }

  @Override
  public Kernel visit(Stage.PackTable stage) {
    return new LookupTable.Packer(
        key(stage.key()).open(), requireNonNullElse(open(stage.kept()), UnaryOperator.identity()));
  }

  @Override
  public Kernel visit(Stage.Lookup stage) {
    LookupTable table = task.broadcast(0, LookupTable::new);
    Probe probe = new Probe(table, key(stage.probe()), stage.outer(), stage.pairing().accept(this));
    return stage.probe() instanceof Key.Columns values
            && stage.pairing() instanceof Pairing.Merge merge
            && BatchedLookup.suits(values, merge)
        ? new BatchedLookup(values, merge, table, probe)
        : probe;
  }

  @Override
  public Kernel visit(Stage.LookupBand stage) {
    return JoinKernels.lookUpBand(stage, task);
  }

  @Override
  public Kernel visit(Stage.PerKeyLimit stage) {
    return new PerKeyLimiter(key(stage.key()).open(), stage.rows());
  }

  @Override
  public Kernel visit(Stage.Intersect stage) {
    return JoinKernels.intersect(stage, task);
  }

  @Override
  public Kernel visit(Stage.BuildFilter stage) {
    return IdFilter.builder(stage.input().entry(stage.key()) + 1);
  }

  @Override
  public Kernel visit(Stage.RuntimeFilter stage) {
    return task.broadcast(0, (parts, pages) -> new IdFilter(parts))
        .runtimeFilter(stage.input().entry(stage.key()) + 1);
  }

  @Override
  public Kernel visit(Stage.AskForElements stage) {
    return FetchKernels.ask(stage);
  }

  @Override
  public Kernel visit(Stage.Collapse stage) {
    return new Collapser(stage.input(), stage.collapse(), stage.output());
  }

  @Override
  public Kernel visit(Stage.Aggregate stage) {
    return HashAggregation.of(stage);
  }

  @Override
  public Kernel visit(Stage.KeepBest stage) {
    return stage.order() instanceof Key.Order order
        ? new BestRows(order, stage.partition(), stage.count())
        : TopRows.first(stage.count());
  }

  @Override
  public Kernel visit(Stage.Walk stage) {
    Expansion expansion = stage.expansion();
    return switch (stage.phase()) {
      case START_WALKS -> new PathEnumeration(expansion).start();

      case FIND_PATHS -> new TableWalker(expansion, task);
      case KEEP_ACTIVE -> PathEnumeration.keepActive();
      case KEEP_RESULTS -> new PathEnumeration(expansion).keepResults();
      case FINISH_WALKS -> new PathEnumeration(expansion).finish();
      case START_VISITS -> BreadthFirstSearch.start();
      case SETTLE_VISITS -> BreadthFirstSearch.settle();
      case TAKE_LAST_STEPS -> new BreadthFirstSearch(expansion).takeLastSteps();
    };
  }

  @Override
  public Kernel visit(Stage.Traverse stage) {
    return new Traverser(stage, requireNonNull(store).create(), task.number());
  }

  @Override
  public Kernel visit(Stage.LoadElements stage) {
    return new ElementFinder(stage, requireNonNull(store).create());
  }

  @Override
  public Kernel visit(Stage.Reduce stage) {
    return SortRows.reducing(open(stage.order()), stage.reduction().accept(this));
  }

  @Override
  public Kernel visit(Stage.Slice stage) {
    return Slices.of(stage, task);
  }

  @Override
  public Kernel visit(Stage.Gate stage) {
    return Gates.of(stage, task);
  }

  @Override
  public Kernel visit(Stage.MergeFilters stage) {
    return IdFilter.merger();
  }

  @Override
  public Kernel visit(Stage.NameMatches stage) {
    return RowKernels.nameMatches();
  }

  @Override
  public Kernel visit(Stage.RestoreIds stage) {
    return RowKernels.restoreIds(stage);
  }

  @Override
  public Kernel visit(Stage.GatherMembers stage) {
    return new GraphMembers(stage.input(), stage.columns(), stage.kind());
  }

  @Override
  public PairKernel visit(Pairing.Merge pairing) {
    return JoinKernels.merge(pairing);
  }

  @Override
  public PairKernel visit(Pairing.Step pairing) {
    Expansion expansion = pairing.expansion();
    return expansion.expand().goal() == LogicalOperator.Goal.EVERY_PATH
        ? new PathEnumeration(expansion).step()
        : new BreadthFirstSearch(expansion).step();
  }

  @Override
  public PairKernel visit(Pairing.Answer pairing) {
    return FetchKernels.answer(pairing.requestIsLeft());
  }

  @Override
  public GroupKernel visit(Reduction.Range reduction) {
    return TopRows.range(reduction.skip(), reduction.end(), open(reduction.ties()));
  }

  @Override
  public GroupKernel visit(Reduction.KeepFirstVisits reduction) {
    return new BreadthFirstSearch(reduction.search()).keepFirstVisits();
  }

  @Override
  public GroupKernel visit(Reduction.EndsFound reduction) {
    return new BreadthFirstSearch(reduction.search()).endsFound();
  }
}
