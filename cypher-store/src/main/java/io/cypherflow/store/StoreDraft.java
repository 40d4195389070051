package io.cypherflow.store;

import io.cypherflow.CypherException;
import io.cypherflow.build.Census;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.export.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The next version of a store, while it is written. All its files are in a folder of its own, which
 * no reader knows of until its manifest appears under the version's number. That fails if another
 * writer has been first.
 *
 * @param folder inside the store
 */
public record StoreDraft(StoreVersion version, String folder) implements Serializable {
  private static final String STARTED = "started";

  /** A draft of the version after the latest. */
  public static StoreDraft in(Path store) {
    return after(StoreVersion.latest(store));
  }

  /** A draft that fails if another version has followed this one by the time it is published. */
  public static StoreDraft after(StoreVersion last) {
    long number = last.number() + 1;
    return new StoreDraft(
        new StoreVersion(last.store(), number),
        StoreVersion.DATA + "/" + number + "-" + UUID.randomUUID());
  }

  /**
   * Adds the sink that writes and publishes it. It starts no job.
   *
   * @param replacement if the store is itself a draft, what then moves it to its place
   */
  public void write(FlinkGraph graph, @Nullable Publication replacement) {
    publish(
        Census.of(graph, writer(), true),
        new StoreSink(this, graph.defaultGraph(), graph.constraints(), null, replacement));
  }

  /**
   * The same for a graph with known changes. If its source is the version before, only they are
   * written.
   */
  public void write(ChangedGraph graph, ChangeSummary changes, @Nullable Publication replacement) {
    Revision revision =
        graph.source().store() instanceof Snapshot source
                && source.version().isOf(version.store())
                && source.version().number() == version.number() - 1
            ? Revision.of(source, changes, graph.bytes() - graph.source().bytes())
            : null;
    if (revision == null) {
      write(graph, replacement);
    } else {
      publish(
          Census.ofChanges(graph, revision.scope(), writer()),
          new StoreSink(this, graph.defaultGraph(), graph.constraints(), revision, replacement));
    }
  }

  private ChunkWriter writer() {
    return new ChunkWriter(version.store(), folder);
  }

  private static void publish(DataSet<byte[]> inventory, StoreSink sink) {
    inventory.output(sink).name("Write the manifest").setParallelism(1);
  }

  private Path path(String inside) {
    return Storage.child(version.store(), inside);
  }

  private Path manifestDraft() {
    return path(folder + "/manifest.json");
  }

  private Path started() {
    return path(folder + "/" + STARTED);
  }

  /** On the job manager, before any task. */
  void start() throws IOException {
    if (isOvertaken()) {
      throw overtaken();
    }
    version.store().getFileSystem().mkdirs(path(StoreVersion.MANIFESTS));
    Storage.create(started()).close();
  }

  /** In the last task. It checks that all tasks have written where the job manager will publish. */
  void writeManifest(Manifest manifest) {
    Map<String, Set<String>> there = new HashMap<>();
    Predicate<String> exists =
        file ->
            there
                .computeIfAbsent(file.substring(0, file.lastIndexOf('/')), this::files)
                .contains(path(file).getName());
    if (!exists.test(folder + "/" + STARTED)
        || !manifest.chunks().map(Chunk::file).allMatch(exists)) {
      throw notThere();
    }
    Path file = manifestDraft();
    try (FSDataOutputStream out =
        file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)) {
      out.write(ManifestWriter.toBytes(manifest));
      Storage.syncIfLocal(file, out);
    } catch (IOException e) {
      throw Errors.data("Cannot write " + Storage.name(file), e);
    }
  }

  private Set<String> files(String inside) {
    return !Storage.exists(path(inside))
        ? Set.of()
        : Storage.entries(path(inside)).stream()
            .map(file -> file.getPath().getName())
            .collect(Collectors.toSet());
  }

  private CypherException notThere() {
    return isOvertaken()
        ? overtaken()
        : Errors.data(
            "The draft of "
                + Storage.name(version.store())
                + " is not there. The job manager and all task managers must share its folder, and nothing else may remove it.");
  }

  private boolean isOvertaken() {
    return StoreVersion.latest(version.store()).number() >= version.number() && !isPublished();
  }

  /** It can never be published, so its files go. */
  private CypherException overtaken() {
    Storage.delete(path(folder));
    return Errors.data(
        "Another writer has published version "
            + version.number()
            + " of "
            + Storage.name(version.store())
            + " meanwhile, so this one was not written. Run it again.");
  }

  private boolean isPublished() {
    return Storage.exists(version.manifestFile()) && version.manifest().folder().equals(folder);
  }

  /**
   * On the job manager, once the whole job has succeeded. Another that takes over may do it again.
   */
  void publish() {
    if (!isPublished()) {
      if (isOvertaken() || !Storage.exists(manifestDraft())) {
        throw notThere();
      }
      try {
        claim(manifestDraft(), version.manifestFile());
      } catch (IOException e) {
        throw isOvertaken()
            ? overtaken()
            : Errors.data("Cannot write " + Storage.name(version.manifestFile()), e);
      }
    }
    try {
      removeLeftovers();
    } catch (CypherException e) {
      LoggerFactory.getLogger(StoreDraft.class)
          .info("Cannot remove what earlier attempts have left", e);
    }
  }

  /**
   * A link, like a rename on HDFS, fails if the name is taken. A local rename would replace the
   * file.
   */
  private static void claim(Path draft, Path name) throws IOException {
    if (!Storage.isLocal(draft)) {
      if (!draft.getFileSystem().rename(draft, name)) {
        throw new IOException("it cannot be renamed from " + Storage.name(draft));
      }
      return;
    }
    try {
      Files.createLink(Storage.local(name), Storage.local(draft));
    } catch (UnsupportedOperationException | IOException noLinks) {
      Files.move(Storage.local(draft), Storage.local(name));
    }
  }

  /** The files of this job's failed tasks, and the drafts of the same version by other writers. */
  private void removeLeftovers() {
    Set<String> unused = new HashSet<>(files(folder));
    version.manifest().chunks().forEach(chunk -> unused.remove(path(chunk.file()).getName()));
    unused.forEach(name -> Storage.delete(path(folder + "/" + name)));
    for (FileStatus other : Storage.entries(path(StoreVersion.DATA))) {
      String name = other.getPath().getName();
      // Only a draft has the marker, so the files of a version whose manifest is lost stay.
      if (name.startsWith(version.number() + "-")
          && other.isDir()
          && Storage.exists(Storage.child(other.getPath(), STARTED))) {
        Storage.delete(other.getPath());
      }
    }
  }

  /** Removes its files unless it has been published, and a store in which nothing else is left. */
  public void discard() {
    if (!isPublished() && StoreVersion.isStore(version.store())) {
      Storage.delete(path(folder));
      if (Storage.deleteIfEmpty(path(StoreVersion.DATA))
          && Storage.deleteIfEmpty(path(StoreVersion.MANIFESTS))) {
        Storage.deleteIfEmpty(version.store());
      }
    }
  }
}
