package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.change.Product;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.chunk.Destination;
import io.cypherflow.engine.SmallResult;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.TrialBudget;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.minicluster.SmallJobs;
import io.cypherflow.overlay.HeldOutput;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Runs dataflows and keeps what they give. A job on a cluster costs 40 ms, so one whose input is
 * small is first tried in Flink's collection environment, with the same operators.
 */
final class StepJobs {

  private static final String JOB = "Cypherflow update";

  private final @Nullable ExecutionEnvironment cluster;
  private final @Nullable Supplier<Path> scratch;
  private final Set<Path> paths = new HashSet<>();

  private final WriteLimits limits;
  private ExecutionEnvironment local = new CollectionEnvironment();

  /**
   * Takes where large jobs run, and a folder that their tasks can reach.
   *
   * @param cluster null if all must run here
   */
  StepJobs(
      @Nullable ExecutionEnvironment cluster,
      @Nullable Supplier<Path> scratch,
      WriteLimits limits) {
    this.cluster = cluster;
    this.scratch = scratch;
    this.limits = limits;
  }

  WriteLimits limits() {
    return limits;
  }

  boolean hasCluster() {
    return cluster != null;
  }

  boolean hasFolder() {
    return scratch != null;
  }

  ExecutionEnvironment environment() {
    return cluster != null ? cluster : local();
  }

  /** One serves many steps, since it is slow to make. A failed job may have left it a sink. */
  private ExecutionEnvironment local() {
    local = Jobs.hasSinks(local) ? new CollectionEnvironment() : local;
    return local;
  }

  /**
   * Runs a job here if that will do, and else on the cluster. It must have no effect until it has
   * succeeded.
   *
   * @param here gives null if it finds the job too large after all
   */
  <T> T run(
      boolean small,
      Function<ExecutionEnvironment, @Nullable T> here,
      Function<ExecutionEnvironment, T> there) {
    long budget = cluster == null ? Runtime.getRuntime().maxMemory() / 3 : 2 * limits.smallBytes();
    T done =
        small || cluster == null
            ? TrialBudget.within(
                budget, cluster == null ? null : SmallJobs.TIME, () -> here.apply(local()))
            : null;
    if (done != null) {
      return done;
    } else if (cluster == null) {
      throw new CypherException(
          ErrorKind.EXECUTION_ERROR,
          "A script that is read as a graph is run in memory, and this one needs too much. Make a store of it: cypherflow query --graph empty --file SCRIPT --save STORE");
    }
    return there.apply(cluster);
  }

  static HeldOutput hold(DataSet<byte[]> blocks) {
    if (blocks.getExecutionEnvironment() instanceof CollectionEnvironment) {
      return new HeldOutput(SmallJobs.run(blocks));
    }
    SmallResult result = new SmallResult();
    List<byte[]> held = new ArrayList<>();
    result.read(
        Jobs.awaitAlone(
            blocks.getExecutionEnvironment(),
            JOB,
            () ->
                result.write(
                    blocks,
                    "The statement's changes are too large to return from a cluster. Name a folder that all machines share with -D"
                        + Scratch.FOLDER.key()
                        + "=PATH, or add --save with such a path.")),
        null,
        held::add);
    return new HeldOutput(held);
  }

  /** Keeps the blocks in files, if they are many and there is a folder. */
  StepOutput keep(DataSet<byte[]> blocks) {
    if (scratch == null) {
      return hold(blocks);
    }
    ExecutionEnvironment environment = blocks.getExecutionEnvironment();
    SpooledOutput spool =
        new SpooledOutput(
            newPath(),
            environment instanceof CollectionEnvironment
                ? 1
                : Math.max(1, environment.getParallelism()));
    boolean kept = false;
    try {
      Jobs.awaitAlone(environment, JOB, () -> spool.write(blocks));
      kept = spool.bytes(Product.values()) > limits.smallBytes() / 4;
      return kept ? spool : spool.load(Product.values());
    } finally {
      if (!kept) {
        Storage.delete(spool.folder());
      }
    }
  }

  Path newPath() {
    Path path = Storage.child(requireNonNull(scratch).get(), Destination.randomName());
    paths.add(path);
    return path;
  }

  /** Deletes all that {@link #newPath} has given, but for these. */
  void retain(Set<Path> used) {
    paths.stream().filter(path -> !used.contains(path)).forEach(Storage::delete);
    paths.retainAll(used);
  }
}
