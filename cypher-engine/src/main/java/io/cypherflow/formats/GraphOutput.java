package io.cypherflow.formats;

import static java.util.Objects.requireNonNull;

import io.cypherflow.build.BulkLoader;
import io.cypherflow.export.ExportedFolders;
import io.cypherflow.export.GraphExport;
import io.cypherflow.export.GraphMlSink;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Redirect;
import io.cypherflow.files.Storage;
import io.cypherflow.interop.UnderOneHead;
import io.cypherflow.minicluster.StockFlink;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreDraft;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.values.Constraint;
import java.util.List;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A graph that is about to be written, in any format. Readers see no change until the job has
 * succeeded. A store gets a new version in place; all else is written beside its path first.
 */
public final class GraphOutput implements AutoCloseable {
  private final Path target;
  private final GraphFormat format;
  private final @Nullable PendingOutput pending;
  private final @Nullable StoreDraft draft;
  private @Nullable StatisticsJob counting;
  private List<String> known = List.of();
  private boolean leftToJob;

  /**
   * Starts an output, or fails if it cannot go to the target.
   *
   * @param outlived whether its job may go on after this process
   * @param base if the graph comes from the store at the target, the version that must still be the
   *     latest there
   */
  public GraphOutput(
      Path target,
      GraphFormat format,
      boolean overwrite,
      boolean outlived,
      @Nullable Snapshot base) {
    this.target = target;
    this.format = format;
    new Redirect(target).complete();
    boolean stores = format == GraphFormat.STORE;
    if (stores && (StoreVersion.isStore(target) || !Storage.exists(target))) {
      Publication.requireOutsideStores(target);
      pending = null;
      draft =
          base != null && Storage.exists(target) ? StoreDraft.after(base) : StoreDraft.in(target);
      if (draft.version().number() > 1 && !overwrite) {
        throw Publication.exists(target);
      }
      draft.requireWritable();
    } else {
      pending = ExportedFolders.start(target, overwrite, outlived);
      draft = stores ? StoreDraft.in(pending.draft()) : null;
    }
  }

  public Path target() {
    return target;
  }

  /**
   * Adds the sinks. With {@code lossy}, what the format cannot hold is written as text instead of
   * refused.
   */
  public void write(FlinkGraph graph, boolean lossy) {
    StockFlink.prepare(graph.environment());
    if (draft != null) {
      draft.write(withOwnHead(graph), pending == null ? null : pending.publication());
    } else if (format == GraphFormat.GRAPHML) {
      GraphMlSink.write(graph, requireNonNull(pending).publication(), lossy);
    } else {
      new GraphExport(graph, GraphExport.Target.valueOf(format.name()), lossy)
          .write(requireNonNull(pending).publication());
    }
  }

  /** A store that has one head keeps it, so a program's update of it can be saved as a delta. */
  private static FlinkGraph withOwnHead(FlinkGraph graph) {
    return graph instanceof UnderOneHead one
            && one.source() instanceof ChangedGraph changed
            && changed.source() instanceof SplitGraph split
            && split.source() instanceof StoreGraph store
            && store.hasOneHead()
        ? changed
        : graph;
  }

  /** Saves it at once, if it is a delta of up to so many bytes on the store at the target. */
  public boolean writeHere(FlinkGraph graph, long maxBytes) {
    return draft != null && pending == null && draft.writeHere(graph, maxBytes);
  }

  /** The version that it becomes, if it is a store. */
  public @Nullable Snapshot snapshot() {
    return draft == null
        ? null
        : new Snapshot(
            new StoreVersion(target, draft.version().number()), draft.snapshot().folder());
  }

  /**
   * Has the job also refuse repeated ids and find dangling edges, as the writing of a store does
   * anyway.
   */
  public void check(FlinkGraph graph) {
    if (graph instanceof SplitGraph split && split.source() instanceof StoreGraph checked) {
      known = checked.warnings();
    } else if (draft == null) {
      counting = new StatisticsJob();
      counting.addSink(BulkLoader.of(graph, null, true));
    }
  }

  /**
   * A warning for each constraint of the graph, or of the version before, that the output lacks.
   */
  public List<String> lostConstraints(FlinkGraph graph) {
    if (draft == null) {
      return graph.constraints().stream().allMatch(Constraint::isIndex)
          ? List.of()
          : List.of("Only a store keeps constraints.");
    }
    return draft.earlierConstraints().stream()
        .filter(earlier -> graph.constraints().stream().noneMatch(earlier::isLike))
        .map(
            lost ->
                "The new version of "
                    + Storage.name(target)
                    + (lost.isIndex() ? " lacks the index " : " lacks the constraint ")
                    + lost
                    + ".")
        .toList();
  }

  /** What the write has found. Takes its job, if it had one. */
  public List<String> warnings(@Nullable JobExecutionResult job) {
    Snapshot saved = snapshot();
    if (saved != null) {
      // Others may have replaced and dropped it already, which makes this save no failure.
      return saved.exists() ? StoreGraph.of(saved.version()).warnings() : List.of();
    }
    return counting == null ? known : counting.read(requireNonNull(job)).warnings();
  }

  /** Says that the job may still be writing when this is closed. */
  public void leaveToJob() {
    leftToJob = true;
    if (pending != null) {
      pending.leaveToJob();
    }
  }

  @Override
  public void close() {
    if (pending != null) {
      pending.close();
    } else if (!leftToJob) {
      requireNonNull(draft).discard();
    }
  }
}
