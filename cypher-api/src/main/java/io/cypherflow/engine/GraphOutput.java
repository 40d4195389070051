package io.cypherflow.engine;

import static java.util.Objects.requireNonNull;

import io.cypherflow.GraphDataSink;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.embedded.StockFlink;
import io.cypherflow.export.GraphExport;
import io.cypherflow.export.GraphMlSink;
import io.cypherflow.export.PendingOutput;
import io.cypherflow.export.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreDraft;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import java.util.List;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A graph that is about to be written, in any format. Readers see no change until the job has
 * succeeded. A store gets a new version in place; all else is written beside its path, and renamed.
 */
public final class GraphOutput implements AutoCloseable {
  private final Path target;
  private final GraphDataSink.Format format;
  private final @Nullable PendingOutput pending;
  private final @Nullable StoreDraft draft;
  private @Nullable CensusResult census;
  private List<String> known = List.of();
  private boolean leftToJob;

  /** With {@code outlived}, its job may go on after this process. */
  public GraphOutput(
      Path target, GraphDataSink.Format format, boolean overwrite, boolean outlived) {
    this(target, format, overwrite, outlived, null);
  }

  /**
   * Takes the latest version of the store that the graph was read from, at that time, if it was
   * read from one.
   */
  public GraphOutput(
      Path target,
      GraphDataSink.Format format,
      boolean overwrite,
      boolean outlived,
      @Nullable StoreVersion read) {
    this.target = target;
    this.format = format;
    boolean stores = format == GraphDataSink.Format.STORE;
    boolean inPlace = stores && (StoreVersion.isStore(target) || !Storage.exists(target));
    pending =
        inPlace
            ? null
            : new PendingOutput(
                target,
                overwrite,
                outlived ? PendingOutput.Content.GRAPH_FROM_CLUSTER : PendingOutput.Content.FOLDER);
    if (inPlace && read != null && read.isOf(target)) {
      draft = StoreDraft.after(new StoreVersion(target, read.number()));
    } else {
      draft = stores ? StoreDraft.in(pending == null ? target : pending.draft()) : null;
    }
    if (draft != null && draft.version().number() > 1 && !overwrite) {
      throw Publication.exists(target);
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
      draft.write(graph, pending == null ? null : pending.publication());
    } else if (format == GraphDataSink.Format.GRAPHML) {
      GraphMlSink.write(graph, requireNonNull(pending).publication(), lossy);
    } else {
      new GraphExport(graph, GraphExport.Target.valueOf(format.name()), lossy)
          .write(requireNonNull(pending).publication());
    }
  }

  /**
   * The same for a graph whose changes are known, so that its own store can keep most of its files.
   */
  public void write(ChangedGraph graph, ChangeSummary changes, boolean lossy) {
    if (draft == null) {
      write(graph, lossy);
    } else {
      StockFlink.prepare(graph.environment());
      draft.write(graph, changes, pending == null ? null : pending.publication());
    }
  }

  /** The version that it becomes, if it is a store. */
  public @Nullable StoreVersion version() {
    return draft == null ? null : new StoreVersion(target, draft.version().number());
  }

  /**
   * Has the job also refuse repeated ids and find dangling edges, as the writing of a store does
   * anyway.
   */
  public void check(FlinkGraph graph) {
    if (graph.store() instanceof Snapshot checked) {
      known = new StoreGraph(checked.version()).warnings();
    } else if (draft == null) {
      census = new CensusResult();
      census.addSink(graph, true);
    }
  }

  /** What a job that has ended has found. */
  public List<String> warnings(JobExecutionResult job) {
    if (draft != null) {
      return new StoreGraph(requireNonNull(version())).warnings();
    }
    return census == null ? known : census.read(job).warnings();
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
