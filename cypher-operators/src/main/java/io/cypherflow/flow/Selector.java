package io.cypherflow.flow;

import io.cypherflow.kernel.RowKey;
import io.cypherflow.serializer.EmbeddingType;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.operators.Keys;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.jspecify.annotations.Nullable;

/** A {@link RowKey} as Flink takes it. */
public final class Selector implements KeySelector<byte[], byte[]>, ResultTypeQueryable<byte[]> {
  private final RowKey key;
  private transient @Nullable UnaryOperator<byte[]> opened;

  public Selector(RowKey key) {
    this.key = key;
  }

  public static Keys.SelectorFunctionKeys<byte[], byte[]> keys(RowKey key) {
    Selector selector = new Selector(key);
    return new Keys.SelectorFunctionKeys<>(
        selector, EmbeddingType.ROWS, selector.getProducedType());
  }

  @Override
  public byte[] getKey(byte[] row) {
    UnaryOperator<byte[]> cut = opened == null ? key.open() : opened;
    opened = cut;
    return Restarts.guarded(() -> cut.apply(row));
  }

  @Override
  public TypeInformation<byte[]> getProducedType() {
    return new EmbeddingType(key.width());
  }
}
