package io.cypherflow.overlay;

import io.cypherflow.change.Creator;
import io.cypherflow.change.DeleteSet;
import io.cypherflow.change.EditRequests;
import io.cypherflow.change.ElementEditor;
import io.cypherflow.change.MergeKernels;
import io.cypherflow.change.Product;
import io.cypherflow.change.RecheckKernels;
import io.cypherflow.change.RowNumbers;
import io.cypherflow.change.StepWriter;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.kernel.Opener;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.query.Slot;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.scan.PassAround;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.syntax.Labels;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;

/** Builds the dataflow of one step. It gives blocks that are each tagged with a {@link Product}. */
public final class StepLowering {
  private final FlinkGraph graph;
  private final Lowering lowering;
  private final Home home;
  private final int tasks;

  private final boolean lossy;
  private final WriteLimits limits;

  /**
   * Takes the graph as the steps before have left it, and their rows.
   *
   * @param lossy whether a decimal that no float holds is rounded instead of refused
   */
  public StepLowering(
      FlinkGraph graph, Map<Slot, StepOutput> slots, Home home, boolean lossy, WriteLimits limits) {
    this.limits = limits;
    this.lossy = lossy;
    this.graph = graph;
    this.lowering = new Lowering(graph, false, slots);
    this.home = home;
    this.tasks = Math.max(1, graph.environment().getParallelism());
  }

  /** Takes what plans a step that reads. */
  public DataSet<byte[]> lower(WriteStep step, Function<WriteStep.Read, TablePlan> planner) {
    Opener<byte[]> graphs = home.id();
    KeySpelling keys = graph.keySpelling();
    int receivers = tasks;
    if (step instanceof WriteStep.Read read) {
      return read(read, planner.apply(read).root().accept(lowering));
    } else if (step instanceof WriteStep.Create create) {
      return lowering
          .rowsOf(create.input())
          .then(
              "Create",
              task -> Creator.of(create, graphs.open(task), keys),
              home.broadcasts().get(),
              null)
          .build();
    } else if (step instanceof WriteStep.Merge merge) {
      int maxOnHeap = limits.matchesOnHeap();
      return deliver(
              lowering
                  .rowsOf(merge.create().input())
                  .then("Send rows", task -> MergeKernels.rowSender(merge, receivers)),
              lowering
                  .rowsOf(merge.matches())
                  .then("Send matches", task -> MergeKernels.matchSender(merge, receivers)))
          .then(
              "Merge",
              task -> MergeKernels.receiver(merge, graphs.open(task), keys, maxOnHeap),
              home.broadcasts().get(),
              null)
          .build();
    } else if (step instanceof WriteStep.Recheck recheck) {
      return deliver(
              lowering
                  .rowsOf(recheck.merge().output())
                  .then("Send rows", task -> RecheckKernels.givenSender(recheck, receivers)),
              lowering
                  .rowsOf(recheck.matches())
                  .then("Send matches", task -> RecheckKernels.foundSender(recheck, receivers)))
          .then("Recheck", task -> RecheckKernels.receiver())
          .build();
    }
    return edit((WriteStep.Edit) step);
  }

  private DataSet<byte[]> read(WriteStep.Read step, Chain rows) {
    if (step.serials() != WriteStep.Serials.ORDER_AND_IDENTITY) {
      return rows.then("Keep rows", task -> new StepWriter()).build();
    }
    Slot slot = step.output();
    int receivers = tasks;
    return deliver(rows.then("Send rows", task -> RowNumbers.sender(receivers)))
        .then("Number rows", task -> RowNumbers.receiver(slot))
        .build();
  }

  private DataSet<byte[]> edit(WriteStep.Edit step) {
    KeySpelling keys = graph.keySpelling();
    boolean rounds = lossy;
    long maxIds = limits.deleteSetIds();
    int receivers = tasks;
    DataSet<byte[]> targets =
        lowering
            .rowsOf(step.input())
            .then("Targets", task -> EditRequests.targets(step))
            .then("Bound", task -> DeleteSet.bounding(maxIds))
            .build();
    Branches deleteSet =
        Branches.of(
            Chain.inOneTask(targets)
                .then("Bound", task -> DeleteSet.bounding(maxIds))
                .then("Pack", task -> DeleteSet.packer()));
    List<Chain> messages = new ArrayList<>();
    messages.add(
        lowering
            .rowsOf(step.input())
            .then("Send changes", task -> EditRequests.sender(step, receivers)));
    for (Kind kind : List.of(Kind.VERTEX, Kind.EDGE)) {
      if (!step.labels(kind).equals(Labels.none())) {
        messages.add(
            graph
                .scan(inDeleteSet(kind, step.labels(kind)), List.of(deleteSet.read().build()))
                .then("Send images", task -> EditRequests.imageSender(receivers)));
      }
    }
    return Flows.union(
        deliver(messages.toArray(Chain[]::new))
            .then("Edit", task -> ElementEditor.of(step, keys, rounds))
            .build(),
        deleteSet
            .read()
            .then("Keep the delete set", task -> new BlockPacker(Product.DELETE_SET.tag()))
            .build());
  }

  private ElementPass inDeleteSet(Kind kind, Labels labels) {
    ElementPass images =
        new LabelPass(
            kind,
            label -> labels.test(kind, label),
            false,
            "Scan for changes",
            ImageCursor.capture(kind, graph.defaultGraph()));
    return PassAround.filtering(images, task -> DeleteSet.open(task, 0, kind, labels));
  }

  private static Chain deliver(Chain... senders) {
    return Chain.over(
        Flows.deliver(Arrays.stream(senders).map(Chain::build).reduce(Flows::union).orElseThrow()));
  }
}
