package io.cypherflow.store;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.ErrorKind;
import io.cypherflow.build.BulkLoader;
import io.cypherflow.build.Inventory;
import io.cypherflow.chunk.Destination;
import io.cypherflow.files.Commit;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The next version of a store, while it is written. All its files are in a folder of its own, which
 * no reader knows of until its manifest is {@link Commit committed} under the version's number.
 * That fails if any other version has followed the one that the draft started from.
 */
public final class StoreDraft implements Serializable {
  private static final long serialVersionUID = 1;

  private final StoreVersion version;
  private final DataFolder folder;
  private final @Nullable Snapshot base;

  private StoreDraft(StoreVersion version, @Nullable Snapshot base) {
    this.version = version;
    this.folder = DataFolder.newFor(version);
    this.base = base;
  }

  /** A draft of a graph that was not read from this store. It follows what is the latest now. */
  public static StoreDraft in(Path store) {
    Commit.settle(StoreVersion.lastListed(store).next().manifestFile());
    return new StoreDraft(StoreVersion.latest(store).next(), null);
  }

  /** A draft of a graph that was read from this store when that version was its latest. */
  public static StoreDraft after(Snapshot base) {
    return new StoreDraft(base.version().next(), base);
  }

  public StoreVersion version() {
    return version;
  }

  /** Those of the version that it follows, if that can be read. */
  public List<Constraint> earlierConstraints() {
    try {
      return new StoreVersion(version.store(), version.number() - 1).manifest().constraints();
    } catch (CypherException noneOrDamaged) {
      return List.of();
    }
  }

  /** What it is once it has been committed. */
  public Snapshot snapshot() {
    return new Snapshot(version, folder.relative());
  }

  /**
   * What its manifest says besides the new segment.
   *
   * @param kept the segments that it is a delta of, if it is one
   */
  record Outline(ElementId graph, List<Constraint> constraints, @Nullable Segments kept)
      implements Serializable {}

  /**
   * Adds the sink that writes and publishes it, and starts no job. Of a changed graph that was read
   * from this store, only a delta is written.
   *
   * @param replacement if the store is itself a draft, what then moves it to its place
   */
  public void write(FlinkGraph graph, @Nullable Publication replacement) {
    Destination files = destination(graph);
    Delta delta = deltaOf(graph);
    (delta == null
            ? BulkLoader.of(graph, files, true)
            : new NewIndexes(delta.kept, earlierConstraints(), files).addTo(delta.write(files)))
        .output(new StoreSink(this, outline(graph, delta), replacement))
        .name("Write the manifest")
        .setParallelism(1);
  }

  /** Writes and publishes it with no job, if that takes only a delta of up to so many bytes. */
  public boolean writeHere(FlinkGraph graph, long maxBytes) {
    Destination files = destination(graph);
    Delta delta = deltaOf(graph);
    if (delta == null
        || !delta.isHeld()
        || delta.bytes() > maxBytes
        || !new NewIndexes(delta.kept, earlierConstraints(), files).isEmpty()) {
      return false;
    }
    start();
    writeManifest(delta.writeHere(files), outline(graph, delta));
    publish();
    return true;
  }

  private @Nullable Delta deltaOf(FlinkGraph graph) {
    return graph instanceof ChangedGraph changed
        ? Delta.after(new StoreVersion(version.store(), version.number() - 1), changed)
        : null;
  }

  private Destination destination(FlinkGraph graph) {
    return new Destination(version.store(), folder.relative(), true, graph.constraints());
  }

  private static Outline outline(FlinkGraph graph, @Nullable Delta delta) {
    return new Outline(
        graph.defaultGraph(), graph.constraints(), delta == null ? null : delta.kept);
  }

  /** Fails now, and not after the work, if the store cannot be written. */
  public void requireWritable() {
    Path store = version.store();
    for (Path parent :
        version.number() == 1
            ? List.<Path>of()
            : List.of(StoreVersion.manifests(store), folder.path().getParent())) {
      Path probe = Storage.child(parent, "." + folder.name());
      try {
        Storage.createScratch(probe).close();
      } catch (IOException e) {
        throw Errors.data(
            "Cannot save to the store " + Storage.name(store) + ", which seems to be read-only", e);
      }
      Storage.delete(probe);
    }
  }

  /** On the job manager, before any task. */
  void start() {
    if (!isCurrent() && !isCommitted()) {
      throw conflict();
    }
    Storage.touch(folder.started());
    Path manifests = StoreVersion.manifests(version.store());
    Storage.change(manifests, () -> manifests.getFileSystem().mkdirs(manifests));
  }

  /** In the last task. It checks that all tasks have written where the job manager will publish. */
  void writeManifest(Inventory written, Outline outline) {
    requireStarted();
    try {
      propose(manifest(written, outline));
    } catch (CypherException e) {
      // A writer that has won deletes this draft, and any step may be the first to notice.
      throw isCurrent() ? e : conflict();
    }
  }

  private Manifest manifest(Inventory written, Outline outline) {
    Segments segments = Segments.NONE;
    for (Segment kept : requireNonNullElse(outline.kept, Segments.NONE).all()) {
      SegmentContents now = kept.contents().replacing(written.indexed());
      segments = segments.and(kept.hasFile() && now.equals(kept.contents()) ? kept : describe(now));
    }
    SegmentContents added = SegmentContents.of(written, outline.kept);
    if (outline.kept == null || added.chunks().findAny().isPresent()) {
      segments = segments.and(describe(added));
    }
    return new Manifest(folder.relative(), outline.graph, outline.constraints, segments, null);
  }

  private Segment describe(SegmentContents contents) {
    String name = folder.relative() + "/segment-" + Destination.randomName() + ".json.gz";
    contents.write(Storage.child(version.store(), name));
    return Segment.saved(version.store(), name);
  }

  private void propose(Manifest manifest) {
    Path file = folder.proposedManifest();
    Storage.change(file, () -> Storage.write(file, ManifestFile.toBytes(manifest)));
    // Whoever discards the draft removes the marker first, and then looks for the manifest.
    requireStarted();
    Map<String, Set<String>> listed = new HashMap<>();
    for (String name : manifest.dataFiles().toList()) {
      int slash = name.lastIndexOf('/');
      if (!listed
          .computeIfAbsent(
              name.substring(0, slash),
              parent -> Set.copyOf(Storage.names(Storage.child(version.store(), parent))))
          .contains(name.substring(slash + 1))) {
        throw missing();
      }
    }
  }

  private void requireStarted() {
    if (!Storage.exists(folder.started())) {
      throw missing();
    }
  }

  private CypherException missing() {
    return isCurrent() ? WorkFolder.notShared(version.store()) : conflict();
  }

  /** Whether the version that it started from is still the latest. */
  private boolean isCurrent() {
    return StoreVersion.latest(version.store()).number() == version.number() - 1
        && (base == null || base.exists());
  }

  private CypherException conflict() {
    discard();
    long latest = StoreVersion.lastListed(version.store()).number();
    String store = Storage.name(version.store());
    return new CypherException(
        ErrorKind.DATA_ERROR,
        (latest >= version.number()
                ? "Another writer has published version " + version.number() + " of " + store
                : "The store " + store + " has been replaced or removed")
            + " meanwhile, so this one was not written. Read the graph again and repeat the change, or save it to another path.",
        null,
        new Conflict());
  }

  /** The cause of a save's failure that has written nothing, since another came first. */
  private static final class Conflict extends Exception {
    private static final long serialVersionUID = 1;
  }

  /** Whether a save has failed only because another came first. */
  public static boolean isConflict(CypherException failure) {
    return failure.getCause() instanceof Conflict;
  }

  /** Whether it is known to have become its version. */
  private boolean isCommitted() {
    return snapshot().exists() || Storage.exists(folder.committed());
  }

  /**
   * On the job manager, once the whole job has succeeded. Another that takes over may do it again.
   */
  void publish() {
    if (!isCommitted()) {
      byte[] manifest;
      try {
        manifest = Storage.head(folder.proposedManifest(), Integer.MAX_VALUE);
        Storage.syncParents(folder.proposedManifest());
      } catch (CypherException e) {
        throw Storage.exists(folder.proposedManifest()) ? e : missing();
      }
      if (!Commit.create(version.manifestFile(), manifest, this::isCurrent)) {
        throw conflict();
      }
    }
    Storage.cleanUp(
        () -> {
          Storage.touch(folder.committed());
          folder.retain(snapshot().manifest().files());
        });
    Storage.cleanUp(this::removeOtherDrafts);
  }

  /**
   * A draft whose writer is still adding files may resist. That writer removes it once it has lost,
   * and it must not keep the drafts of killed writers from going.
   */
  private void removeOtherDrafts() {
    for (DataFolder other : DataFolder.allOf(version.store(), it -> it == version.number())) {
      if (!other.name().equals(folder.name())) {
        Storage.cleanUp(() -> Storage.delete(other.path()));
      }
    }
  }

  /**
   * Removes its files if they can never be a part of a version, and a store in which nothing else
   * is left. Where that is not certain they stay, until a later commit or {@link OldVersions} finds
   * that no manifest names them.
   */
  public void discard() {
    Storage.cleanUp(
        () -> {
          if (!Storage.exists(folder.path())) {
            return;
          }
          Storage.delete(folder.started());
          boolean proposed =
              Storage.exists(folder.proposedManifest()) || Storage.exists(folder.committed());
          // A version that has been dropped may have passed its files on to later ones.
          boolean abandoned =
              StoreVersion.lastListed(version.store()).number() < version.number()
                  ? !proposed
                  : !version.manifest().folder().equals(folder.relative());
          if (abandoned) {
            Storage.delete(folder.path());
            if (Storage.deleteIfEmpty(folder.path().getParent())
                && Storage.deleteIfEmpty(StoreVersion.manifests(version.store()))) {
              Storage.deleteIfEmpty(version.store());
            }
          }
        });
  }
}
