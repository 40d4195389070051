package io.cypherflow.overlay;

import io.cypherflow.change.ElementImage;
import io.cypherflow.flow.Chain;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Images of elements that lie over a graph, and hide those below with the same ids. */
public interface Layer {
  /** Gives its images to a pass, or null if it has none that are wanted. */
  @Nullable Chain scan(
      ExecutionEnvironment environment, ElementPass pass, List<DataSet<byte[]>> broadcasts);

  /**
   * The pass for what lies below, or the very same if it hides nothing that is wanted.
   *
   * @param broadcasts those that the pass reads, to which it may add
   */
  default ElementPass below(
      ExecutionEnvironment environment, ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    return pass;
  }

  /** Whether any of its images may be that of a deleted element. */
  default boolean deletes() {
    return false;
  }

  /** Whether its images are in this process. */
  default boolean isHeld() {
    return false;
  }

  /** Visits its images, if they are. */
  default void forEachHeld(Kind kind, Consumer<ElementImage> visitor) {}

  /** Whether a vertex may have other labels than below. */
  default boolean relabels() {
    return false;
  }

  /** About what its images take, or the largest long if they have yet to be computed. */
  long bytes();

  /** The property keys that it is known to have written. */
  default Stream<String> keys() {
    return Stream.empty();
  }
}
