package io.cypherflow.stored;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.TextDictionary;
import io.cypherflow.physical.Restriction;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The columns of a chunk. Each is read when it is first used. Tasks may share one. */
public interface ChunkData {
  /** The columns that link vertices and edges. */
  enum Link {
    /**
     * The vertex of each list, or in the directory of each id. Absent where none in the range is
     * left out.
     */
    VERTEX,
    /** Where each vertex's list starts, and then where the last one ends. */
    OFFSETS,
    /** The other end of each edge. */
    NEIGHBOUR,
    /** For an incoming edge, its place in its source's list. */
    PLACE,
    /** Which of its chunk's {@link Chunk#labels labels} an element has, if there are several. */
    LABEL,
    /** For a deleted edge, the {@link NeighbourLists#number} of the lists that it was in. */
    LIST
  }

  boolean has(Link column);

  IntBuffer numbers(Link column);

  long idHigh(int row);

  int idLow(int row);

  @Nullable Object property(String key, int row);

  /** One property of a chunk's elements, read without making objects. */
  interface Values {
    /**
     * Adds the values of some rows to a vector, and gives the place of the first that it has not
     * added. It stops at a value that only {@link ChunkData#property} can read, and once the vector
     * is large.
     */
    int addTo(int[] rows, int from, int to, ColumnVector out);

    /**
     * Whether {@link #encode} hashes only few strings, however often they are read. It does so
     * where the file has a dictionary for them, or has few rows, as a table of countries has.
     */
    default boolean hasFewStrings() {
      return false;
    }

    /**
     * Sets the rows of a vector, at the same places, to strings of a dictionary or to null. Gives
     * false if a value is neither, or the dictionary is full. It must be the same in each call.
     */
    default boolean encode(
        int[] rows, int from, int to, TextDictionary dictionary, ColumnVector out) {
      return false;
    }
  }

  Values values(String key);

  /** Finds the rows that have a value. It may give others too. */
  interface Index {
    void find(Object value, IntConsumer rows);
  }

  Index index(String key);

  Map<String, Object> properties(int row);

  /** All rows in a range that pass the restriction, and perhaps more. */
  BitSet candidates(Restriction restriction, int from, int to);
}
