package io.cypherflow.csv;

import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Thresholds;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Refuses two vertices with one id, which would multiply every match. It sorts eight bytes for each
 * vertex, and where those would crowd the heap it takes one slice of the hashes at a time.
 */
final class RepeatedIds {
  private static final long MAX_HELD =
      Thresholds.lowered(Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 64));

  private RepeatedIds() {}

  /** The visitor sees each id once or more. */
  static void refuse(List<CsvFile> vertices, Consumer<ElementId> visitor) {
    long slices = 1 + vertices.stream().mapToLong(CsvFile::lines).sum() / MAX_HELD;
    for (long slice = 0; slice < slices; slice++) {
      long wanted = slice;
      LongStream.Builder held = LongStream.builder();
      forEach(
          vertices,
          vertex -> {
            ElementId id = vertex.id(Id.OWN);
            visitor.accept(id);
            if (Math.floorMod(hash(id), slices) == wanted) {
              held.add(hash(id));
            }
          });
      long[] hashes = held.build().toArray();
      Arrays.sort(hashes);
      for (int i = 1; i < hashes.length; i++) {
        if (hashes[i] == hashes[i - 1]) {
          refuseIfRepeated(vertices, hashes[i]);
        }
      }
    }
  }

  private static long hash(ElementId id) {
    return Hashing.komihash5_0().hashLongLongToLong(id.high(), id.low());
  }

  private static void refuseIfRepeated(List<CsvFile> vertices, long hash) {
    Map<ElementId, String> places = new HashMap<>();
    forEach(
        vertices,
        vertex -> {
          String first =
              hash(vertex.id(Id.OWN)) == hash
                  ? places.put(vertex.id(Id.OWN), vertex.place())
                  : null;
          if (first != null) {
            throw Errors.data(
                "The id `"
                    + Errors.shorten(vertex.key(Id.OWN), 40)
                    + "` on "
                    + vertex.place()
                    + " repeats that on "
                    + first
                    + ". Make the ids differ. Where each table counts on its own, say so in the headers, as in `id:ID(Account)`, `:START_ID(Account)` and `:END_ID(Account)`.");
          }
        });
  }

  private static void forEach(List<CsvFile> files, Consumer<CsvElement> visitor) {
    for (CsvFile file : files) {
      CsvElement element = new CsvElement(file);
      file.forEachRow(
          file.starts().get(0),
          row -> {
            visitor.accept(element.moveTo(row));
            return true;
          });
    }
  }
}
