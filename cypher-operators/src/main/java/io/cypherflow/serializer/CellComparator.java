package io.cypherflow.serializer;

import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.values.OrderKey;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeComparator;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.core.memory.MemorySegment;

/** Compares the cells of a result table by their {@link OrderKey}s. */
final class CellComparator extends TypeComparator<Object> {
  private final boolean ascending;
  private final KeyComparator keys;

  CellComparator(boolean ascending) {
    this.ascending = ascending;
    this.keys = new KeyComparator(ascending, RowKey.ANY_WIDTH);
  }

  @Override
  public int hash(Object cell) {
    return keys.hash(OrderKey.of(cell));
  }

  @Override
  public void setReference(Object cell) {
    keys.setReference(OrderKey.of(cell));
  }

  @Override
  public boolean equalToReference(Object cell) {
    return keys.equalToReference(OrderKey.of(cell));
  }

  @Override
  public int compareToReference(TypeComparator<Object> other) {
    return keys.compareToReference(((CellComparator) other).keys);
  }

  @Override
  public int compare(Object left, Object right) {
    return keys.compare(OrderKey.of(left), OrderKey.of(right));
  }

  @Override
  public int compareSerialized(DataInputView left, DataInputView right) throws IOException {
    return keys.compare(
        OrderKey.of(ValueCodec.decode(SizedSerializer.read(left))),
        OrderKey.of(ValueCodec.decode(SizedSerializer.read(right))));
  }

  @Override
  public boolean supportsNormalizedKey() {
    return false;
  }

  @Override
  public boolean supportsSerializationWithKeyNormalization() {
    return false;
  }

  @Override
  public int getNormalizeKeyLen() {
    return 0;
  }

  @Override
  public boolean isNormalizedKeyPrefixOnly(int bytes) {
    return true;
  }

  @Override
  public boolean invertNormalizedKey() {
    return !ascending;
  }

  @Override
  public void putNormalizedKey(Object cell, MemorySegment target, int offset, int bytes) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void writeWithKeyNormalization(Object cell, DataOutputView target) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Object readWithKeyDenormalization(Object reuse, DataInputView source) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TypeComparator<Object> duplicate() {
    return new CellComparator(ascending);
  }

  @Override
  public int extractKeys(Object cell, Object[] target, int index) {
    target[index] = cell;
    return 1;
  }

  @Override
  public TypeComparator<?>[] getFlatComparators() {
    return new TypeComparator<?>[] {this};
  }
}
