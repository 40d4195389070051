package io.cypherflow.scan;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Feed;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.LimitReached;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.stored.IdHash;
import io.cypherflow.table.HeldRows;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses two {@link KeyedVertex vertices} with one id, which would multiply every match. A first
 * pass compares hashes, at eight bytes for each vertex. Only if two are equal does a second one
 * compare the ids and find their places.
 *
 * <p>A job spares both where one plain pass finds the ids sorted.
 *
 * <pre>sender -> finder in each task -> suspects -> witness -> judge</pre>
 */
public final class RepeatedKeys {
  /** The top bits of a hash choose its pile, which is then small enough to search in memory. */
  private static final int PILE_BITS = 8;

  /** Chance alone gives far fewer among any number of vertices that a task can hold. */
  private static final int MAX_SUSPECTS = 100;

  private RepeatedKeys() {}

  /** Runs both passes in this thread. */
  public static void refuse(List<Split> vertices) {
    List<byte[]> suspects = new ArrayList<>();
    Feed finder = new Feed(finder()).into(suspects::add);
    scan(vertices, sender(1), finder);
    finder.finish();
    if (!suspects.isEmpty()) {
      List<byte[]> reports = new ArrayList<>();
      scan(vertices, witness(hashes(suspects)), reports::add);
      judge(reports);
    }
  }

  private static void scan(List<Split> splits, ElementHandler handler, Output out) {
    splits.forEach(split -> split.read(vertex -> handler.scan(vertex, out)));
    handler.flush(out);
  }

  private static long hash(ElementCursor vertex, byte[] entry) {
    vertex.writeId(ElementCursor.Id.OWN, entry, 0);
    ElementId id = Embeddings.readId(entry, 1);
    return IdHash.of(id.high(), id.low());
  }

  /** Gives the first and last id of each run of rising ids, or too many runs if they are short. */
  public static ElementHandler runs() {
    return new RunFinder();
  }

  /**
   * Takes the runs of all tasks. If they lie apart, as those of sorted keys do, no id comes twice.
   */
  public static boolean areApart(List<byte[]> runs) {
    List<byte[]> sorted = runs.stream().sorted(Arrays::compareUnsigned).toList();
    int width = Embeddings.ID_BYTES;
    return IntStream.range(1, sorted.size())
        .allMatch(
            i ->
                Arrays.compareUnsigned(sorted.get(i - 1), width, 2 * width, sorted.get(i), 0, width)
                    < 0);
  }

  private static final class RunFinder implements ElementHandler {
    private static final int MAX_RUNS = 10_000;
    private static final long MAX_GAP = 1000;

    private @Nullable ElementId first;
    private ElementId last = new ElementId(0, 0);
    private int runs;

    @Override
    public void scan(ElementCursor vertex, Output out) {
      if (runs > MAX_RUNS) {
        throw new LimitReached();
      }
      ElementId id = vertex.id(ElementCursor.Id.OWN);
      // A gap may hold another task's run.
      if (first == null
          || id.low() != last.low()
          || Long.compareUnsigned(id.high(), last.high()) <= 0
          || id.high() - last.high() > MAX_GAP) {
        flush(out);
        first = id;
      }
      last = id;
    }

    @Override
    public void flush(Output out) {
      if (first != null) {
        byte[] run =
            new ByteSink()
                .writeInt(first.low())
                .writeLong(first.high())
                .writeInt(last.low())
                .writeLong(last.high())
                .toArray();
        out.collect(run);
        if (++runs > MAX_RUNS) {
          // It overlaps itself.
          out.collect(run);
        }
      }
      first = null;
    }
  }

  /** Gives {@link ShuffleWriter} of hashes. */
  public static ElementHandler sender(int tasks) {
    ShuffleWriter blocks = new ShuffleWriter((byte) 0, tasks);
    byte[] entry = new byte[Embeddings.ID_ENTRY];
    return new ElementHandler() {
      @Override
      public void scan(ElementCursor vertex, Output out) {
        long hash = hash(vertex, entry);
        int task = (int) ((hash >>> 24 & 0xFFFF_FFFFL) * tasks >>> Integer.SIZE);
        blocks.to(task, out).writeLong(hash);
      }

      @Override
      public void flush(Output out) {
        blocks.sendAll(out);
      }
    };
  }

  /** Takes a task's blocks, and gives the hashes that come twice. */
  public static Kernel finder() {
    return new Finder();
  }

  /** Takes the finders' rows. */
  public static Set<Long> hashes(List<byte[]> suspects) {
    return suspects.stream()
        .map(row -> new ByteSource(row, 0).readLong())
        .collect(Collectors.toSet());
  }

  /** Reports the first two vertices with each id whose hash is suspect. */
  public static ElementHandler witness(Set<Long> suspects) {
    Map<ElementId, Integer> seen = new HashMap<>();
    byte[] entry = new byte[Embeddings.ID_ENTRY];
    return (element, out) -> {
      if (suspects.contains(hash(element, entry))
          && seen.merge(element.id(ElementCursor.Id.OWN), 1, Integer::sum) <= 2) {
        KeyedVertex vertex = (KeyedVertex) element;
        ByteSink report = new ByteSink().writeId(vertex.id(ElementCursor.Id.OWN));
        for (String text : List.of(vertex.place(), vertex.describeKey(), vertex.advice())) {
          report.writeSized(text.getBytes(StandardCharsets.UTF_8));
        }
        out.collect(report.toArray());
      }
    };
  }

  /** Takes the reports of all witnesses, and fails if two are of one id. */
  public static void judge(Iterable<byte[]> reports) {
    Map<ElementId, String> places = new HashMap<>();
    for (byte[] bytes : reports) {
      ByteSource report = new ByteSource(bytes, 0);
      ElementId id = report.readId();
      String place = report.readString();
      String first = places.put(id, place);
      if (first != null) {
        throw Errors.data(
            report.readString()
                + " on "
                + place
                + " repeats that on "
                + first
                + ". "
                + report.readString());
      }
    }
  }

  private static final class Finder implements Kernel {
    private static final int BLOCK = 4096;

    private final ByteSink[] open = new ByteSink[1 << PILE_BITS];
    private final HeldRows[] piles = new HeldRows[open.length];
    private final int[] sizes = new int[open.length];
    private final Set<Long> suspects = new HashSet<>();

    Finder() {
      Arrays.setAll(open, unused -> new ByteSink());
      Arrays.setAll(piles, unused -> new HeldRows());
    }

    @Override
    public void handle(byte[] block, Output out) {
      for (ByteSource in = new ByteSource(block, ShuffleWriter.HEADER); in.hasMore(); ) {
        long hash = in.readLong();
        int pile = (int) (hash >>> (Long.SIZE - PILE_BITS));
        sizes[pile]++;
        if (open[pile].writeLong(hash).size() >= BLOCK) {
          piles[pile].add(open[pile].toArray());
          open[pile].clear();
        }
      }
    }

    @Override
    public void finish(Output out) {
      for (int pile = 0; pile < piles.length; pile++) {
        piles[pile].add(open[pile].toArray());
        long[] slots =
            new long
                [suspects.size() < MAX_SUSPECTS ? Integer.highestOneBit(sizes[pile] | 1) << 2 : 0];
        for (byte[] block : piles[pile].drain()) {
          for (ByteSource in = new ByteSource(block, 0);
              in.hasMore() && suspects.size() < MAX_SUSPECTS; ) {
            insert(in.readLong(), slots);
          }
        }
      }
      suspects.forEach(hash -> out.collect(new ByteSink().writeLong(hash).toArray()));
    }

    /** Zero marks an empty slot, so that hash is always suspect. */
    private void insert(long hash, long[] slots) {
      int slot = (int) hash & (slots.length - 1);
      while (slots[slot] != 0 && slots[slot] != hash) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == hash) {
        suspects.add(hash);
      }
      slots[slot] = hash;
    }
  }
}
