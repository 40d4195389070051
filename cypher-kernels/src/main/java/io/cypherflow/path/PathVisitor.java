package io.cypherflow.path;

/** Is told of each path that is found, which the trail then holds. */
public interface PathVisitor {
  /** Gives whether more paths are wanted. */
  boolean arriveAt(int end);

  /** Whether the path at hand is to be extended, and by this task. */
  default boolean goesOnFrom(int end) {
    return true;
  }
}
