package io.cypherflow.serializer;

import io.cypherflow.kernel.RowKey;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeinfo.AtomicType;
import org.apache.flink.api.common.typeutils.TypeComparator;

/** The Flink type of rows, and of the keys that are cut from them. */
public final class EmbeddingType extends OpaqueType<byte[]> implements AtomicType<byte[]> {
  private static final long serialVersionUID = 1;

  public static final EmbeddingType ROWS = new EmbeddingType(RowKey.ANY_WIDTH);

  private final int width;

  /** Keys that all have this many bytes. A sorter then need not look past its copy of them. */
  public EmbeddingType(int width) {
    super(byte[].class, new Serializer());
    this.width = width;
  }

  @Override
  public TypeComparator<byte[]> createComparator(boolean ascending, ExecutionConfig config) {
    return new KeyComparator(ascending, width);
  }

  private static final class Serializer extends SizedSerializer<byte[]> {
    private static final long serialVersionUID = 1;

    @Override
    byte[] toBytes(byte[] row) {
      return row;
    }

    @Override
    byte[] fromBytes(byte[] row) {
      return row;
    }

    @Override
    public byte[] createInstance() {
      return new byte[0];
    }
  }
}
