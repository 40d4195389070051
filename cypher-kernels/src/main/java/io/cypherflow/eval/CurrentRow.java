package io.cypherflow.eval;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Column;
import io.cypherflow.values.Kind;
import org.jspecify.annotations.Nullable;

/** The row of one input that an operator is working on. */
public final class CurrentRow {
  private final Layout layout;
  private byte[] bytes = {};

  CurrentRow(Layout layout) {
    this.layout = layout;
  }

  public void set(byte[] row) {
    bytes = row;
  }

  byte[] bytes() {
    return bytes;
  }

  Layout layout() {
    return layout;
  }

  int startOfValue(int index) {
    int at = layout.idBytes();
    for (int i = 0; i < index; i++) {
      at = Embeddings.endOfSized(bytes, at);
    }
    return at;
  }

  Evaluator reader(Column column) {
    int index = layout.values().indexOf(column);
    if (index >= 0) {
      return new ValueReader(index);
    }
    int entry = layout.entry(column);
    boolean vertex = column.type().is(Kind.VERTEX);
    return () -> {
      if (Embeddings.isNull(bytes, entry)) {
        return null;
      }
      ElementId id = Embeddings.readId(bytes, entry + 1);
      return vertex ? new Vertex(id) : new Edge(id);
    };
  }

  /** Decodes once for each row, however often a loop or a join comes back to it. */
  private final class ValueReader implements Evaluator {
    private final int index;
    private byte @Nullable [] decoded;
    private @Nullable Object value;

    ValueReader(int index) {
      this.index = index;
    }

    @Override
    public @Nullable Object evaluate() {
      if (decoded != bytes) {
        ByteSource in = new ByteSource(bytes, startOfValue(index));
        in.readCount();
        value = ValueCodec.read(in);
        decoded = bytes;
      }
      return value;
    }
  }
}
