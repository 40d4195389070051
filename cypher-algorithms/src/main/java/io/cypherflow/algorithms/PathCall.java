package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.lowering.ProcedureFlow;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One source and target of {@code algo.cheapestPath}, as the row of those arguments. */
final class PathCall {
  private final byte[] row;

  private PathCall(byte[] row) {
    this.row = row;
  }

  static PathCall read(ByteSource message) {
    return new PathCall(message.readSized());
  }

  byte[] row() {
    return row;
  }

  /** Null if every vertex is wanted. */
  @Nullable ElementId target() {
    return ProcedureFlow.argumentsIn(row).get(1) instanceof Vertex target ? target.id() : null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PathCall call && Arrays.equals(row, call.row);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(row);
  }
}
