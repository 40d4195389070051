package io.cypherflow.files;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.core.fs.BlockLocation;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.FileSystemKind;
import org.apache.flink.core.fs.Path;

/**
 * A file system in memory with the rules of S3 under Flink's Presto plugin, whose requests can be
 * made to fail.
 *
 * <p>A folder exists only while a file is below it. A file appears when it is closed. A rename
 * copies and deletes one file at a time, and nothing refuses a taken name in one step.
 */
public final class SimulatedObjectStore extends FileSystem {
  private static final Map<String, SimulatedObjectStore> BUCKETS = new ConcurrentHashMap<>();

  private final String name = "bucket-" + UUID.randomUUID();
  private final NavigableMap<String, Blob> blobs = new ConcurrentSkipListMap<>();
  private final AtomicLong clock = new AtomicLong(System.currentTimeMillis());
  private final AtomicInteger requests = new AtomicInteger();
  private volatile Hook hook = (request, done) -> {};

  private record Blob(byte[] content, long time) {}

  /** Sees each request before and after it takes effect, and may fail or delay it. */
  public interface Hook {
    void at(Request request, boolean done) throws IOException;
  }

  /** One request, numbered from 1 since the hook was set. */
  public record Request(int number, String verb, String key) {}

  /** How a request fails. */
  public enum Fault {
    REFUSED,
    ANSWER_LOST,
    /** It and all later ones fail, as if the writer had died. */
    OUTAGE;

    public Hook at(int number) {
      return (request, done) -> {
        if ((this == OUTAGE ? request.number >= number : request.number == number)
            && done == (this == ANSWER_LOST)) {
          throw new IOException("simulated failure of " + request);
        }
      };
    }
  }

  /** Lets Flink find the buckets. */
  public static final class Factory implements FileSystemFactory {
    @Override
    public String getScheme() {
      return "simulated";
    }

    @Override
    public FileSystem create(URI uri) {
      return BUCKETS.get(uri.getAuthority());
    }
  }

  public SimulatedObjectStore() {
    BUCKETS.put(name, this);
  }

  /** Another bucket with the same files. */
  public SimulatedObjectStore copy() {
    SimulatedObjectStore copy = new SimulatedObjectStore();
    copy.blobs.putAll(blobs);
    copy.clock.set(clock.get());
    return copy;
  }

  public Path path(String key) {
    return new Path("simulated://" + name + "/" + key);
  }

  public Set<String> keys() {
    return blobs.keySet();
  }

  /** Sets the hook, and gives how many requests the one before has seen. */
  public int watch(Hook next) {
    hook = next;
    return requests.getAndSet(0);
  }

  public int heal() {
    return watch((request, done) -> {});
  }

  private <T> T request(String verb, String key, Storage.Access<T> effect) throws IOException {
    Request request = new Request(requests.incrementAndGet(), verb, key);
    hook.at(request, false);
    T answer = effect.run();
    hook.at(request, true);
    return answer;
  }

  private static String key(Path path) {
    return path.toUri().getPath().replaceAll("^/|/$", "");
  }

  private List<String> below(String key) {
    return List.copyOf((key.isEmpty() ? blobs : blobs.subMap(key + "/", key + "0")).keySet());
  }

  private Blob blob(String key) throws FileNotFoundException {
    Blob blob = blobs.get(key);
    if (blob == null) {
      throw new FileNotFoundException(key);
    }
    return blob;
  }

  private FileStatus status(String key) {
    Blob blob = blobs.get(key);
    return blob == null
        ? new Status(path(key), true, 0, 0)
        : new Status(path(key), false, blob.content.length, blob.time);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    String key = key(path);
    FileStatus status =
        request(
            "HEAD",
            key,
            () ->
                blobs.containsKey(key) || key.isEmpty() || !below(key).isEmpty()
                    ? status(key)
                    : null);
    if (status == null) {
      throw new FileNotFoundException(key);
    }
    return status;
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    String key = key(path);
    return request(
        "LIST",
        key,
        () ->
            below(key).stream()
                .map(it -> it.substring(0, (it + "/").indexOf('/', key.length() + 1)))
                .distinct()
                .map(this::status)
                .toArray(FileStatus[]::new));
  }

  @Override
  public FSDataInputStream open(Path path) throws IOException {
    byte[] content = request("GET", key(path), () -> blob(key(path))).content;
    return new ByteStreamOf(content);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return open(path);
  }

  @Override
  public FSDataOutputStream create(Path path, WriteMode mode) throws IOException {
    if (mode == WriteMode.NO_OVERWRITE && exists(path)) {
      throw new IOException(path + " already exists");
    }
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    return new FSDataOutputStream() {
      @Override
      public void write(int next) {
        content.write(next);
      }

      @Override
      public long getPos() {
        return content.size();
      }

      @Override
      public void flush() {}

      @Override
      public void sync() {
        throw new UnsupportedOperationException("An object store cannot sync");
      }

      @Override
      public void close() throws IOException {
        request(
            "PUT",
            key(path),
            () -> blobs.put(key(path), new Blob(content.toByteArray(), clock.incrementAndGet())));
      }
    };
  }

  private List<String> keysAt(Path path) throws IOException {
    String key = key(path);
    return request("LIST", key, () -> blobs.containsKey(key) ? List.of(key) : below(key));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    List<String> keys = keysAt(path);
    if (!recursive && !keys.isEmpty() && !keys.contains(key(path))) {
      throw new IOException(path + " is not empty");
    }
    for (String key : keys) {
      request("DELETE", key, () -> blobs.remove(key));
    }
    return !keys.isEmpty();
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    List<String> keys = keysAt(from);
    if (keys.isEmpty() || exists(to)) {
      return false;
    }
    for (String key : keys) {
      String renamed = key(to) + key.substring(key(from).length());
      request(
          "COPY",
          renamed,
          () -> blobs.put(renamed, new Blob(blob(key).content, clock.incrementAndGet())));
      request("DELETE", key, () -> blobs.remove(key));
    }
    return true;
  }

  @Override
  public boolean mkdirs(Path path) {
    return true;
  }

  @Override
  public Path getWorkingDirectory() {
    return path("");
  }

  @Override
  public Path getHomeDirectory() {
    return path("");
  }

  @Override
  public URI getUri() {
    return path("").toUri();
  }

  @Override
  public BlockLocation[] getFileBlockLocations(FileStatus file, long start, long length) {
    return new BlockLocation[0];
  }

  @Override
  public boolean isDistributedFS() {
    return true;
  }

  @Override
  public FileSystemKind getKind() {
    return FileSystemKind.OBJECT_STORE;
  }

  private record Status(Path getPath, boolean isDir, long getLen, long getModificationTime)
      implements FileStatus {
    @Override
    public long getBlockSize() {
      return getLen;
    }

    @Override
    public short getReplication() {
      return 1;
    }

    @Override
    public long getAccessTime() {
      return getModificationTime;
    }
  }

  private static final class ByteStreamOf extends FSDataInputStream {
    private final byte[] content;
    private int position;

    ByteStreamOf(byte[] content) {
      this.content = content;
    }

    @Override
    public void seek(long target) {
      position = (int) target;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public int read() {
      return position < content.length ? content[position++] & 0xFF : -1;
    }
  }
}
