package io.cypherflow.input;

import io.cypherflow.ElementId;
import io.cypherflow.files.Storage;
import java.io.Serializable;
import org.apache.flink.core.fs.Path;

/**
 * Gives ids to the elements that have no key, but only a place in some source. One source gives the
 * same ids every time, and two sources share none but by a chance of one in 2^56.
 */
public record Origin(long high, int low) implements Serializable {
  private static final int PLACE_BITS = 40;

  /** The source at a path, with something that tells its versions apart. */
  public static Origin of(Path path, String version) {
    return of(Storage.resolved(path) + "\n" + version);
  }

  public static Origin of(String description) {
    ElementId hash = VertexKeys.id("origin", description);
    return new Origin(hash.high() >>> PLACE_BITS << PLACE_BITS, hash.low());
  }

  /** Another numbering within the same source. */
  public Origin part(int number) {
    return new Origin(high, low + number);
  }

  /** Ids rise with the place. */
  public ElementId id(long place) {
    return new ElementId(high + place, low);
  }

  /** The id of the graph, for a source that names none. */
  public ElementId graph() {
    return part(-1).id(0);
  }
}
