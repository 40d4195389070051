package io.cypherflow.writing;

import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.minicluster.EmbeddedEnvironment;
import io.cypherflow.minicluster.Jobs;
import java.lang.ref.Cleaner;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Where an environment's jobs keep what later jobs read. */
public final class Scratch {
  public static final ConfigOption<String> FOLDER =
      ConfigOptions.key("cypherflow.scratch-dir")
          .stringType()
          .noDefaultValue()
          .withDescription(
              "A folder that the client and all task managers share, for results between jobs.");

  private static final Cleaner CLEANER = Cleaner.create();
  private static final Map<ExecutionEnvironment, WorkFolder> FOLDERS = new WeakHashMap<>();
  private static final Set<WorkFolder> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(Scratch::remove)));
  }

  private Scratch() {}

  private static void remove(WorkFolder folder) {
    if (OPEN.remove(folder)) {
      folder.close();
    }
  }

  /**
   * A program's folder, which goes with its environment or with the JVM. Null if there can be none.
   */
  static @Nullable Supplier<Path> of(ExecutionEnvironment environment) {
    Supplier<WorkFolder> maker = maker(environment);
    if (environment instanceof EmbeddedEnvironment embedded
        && !environment.getConfiguration().contains(FOLDER)) {
      return embedded::scratch;
    }
    return maker == null
        ? null
        : () -> {
          synchronized (FOLDERS) {
            return FOLDERS
                .computeIfAbsent(environment, unused -> removedWith(environment, maker.get()))
                .path();
          }
        };
  }

  private static WorkFolder removedWith(ExecutionEnvironment environment, WorkFolder folder) {
    OPEN.add(folder);
    CLEANER.register(environment, () -> remove(folder));
    return folder;
  }

  /** What makes a new folder that the environment's tasks can reach, or null if none is known. */
  public static @Nullable Supplier<WorkFolder> maker(ExecutionEnvironment environment) {
    String shared = environment.getConfiguration().get(FOLDER);
    if (shared != null) {
      return () -> WorkFolder.beside(Storage.child(Storage.path(shared), "changes"), true);
    }
    return Jobs.isInThisJvm(environment) ? () -> WorkFolder.temporary("changes") : null;
  }

  /** Says why an environment cannot run a job now and go on from its result. Null if it can. */
  static @Nullable String lackIn(ExecutionEnvironment environment) {
    if (Jobs.isDetached(environment)) {
      return "a detached program cannot wait for a job. Submit it with `flink run` and without -d.";
    }
    return maker(environment) != null ? null : NEEDED;
  }

  static final String NEEDED =
      "its result needs a folder that all machines share. Name one with -D"
          + FOLDER.key()
          + "=PATH.";
}
