package io.cypherflow.serializer;

import io.cypherflow.embedding.Embeddings;
import java.io.IOException;
import java.util.Arrays;
import org.apache.flink.api.common.typeutils.TypeComparator;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.core.memory.MemorySegment;

/** Orders keys as unsigned bytes. Flink's own for arrays hashes by their sum and sorts slowly. */
final class KeyComparator extends TypeComparator<byte[]> {
  private static final long serialVersionUID = 1;

  private final boolean ascending;
  private final int width;
  private byte[] reference = {};

  KeyComparator(boolean ascending, int width) {
    this.ascending = ascending;
    this.width = width;
  }

  @Override
  public int hash(byte[] key) {
    return Embeddings.hash(key, 0, key.length);
  }

  @Override
  public void setReference(byte[] key) {
    reference = key;
  }

  @Override
  public boolean equalToReference(byte[] key) {
    return Arrays.equals(reference, key);
  }

  @Override
  public int compareToReference(TypeComparator<byte[]> other) {
    return compare(((KeyComparator) other).reference, reference);
  }

  @Override
  public int compare(byte[] left, byte[] right) {
    return ascending ? Arrays.compareUnsigned(left, right) : Arrays.compareUnsigned(right, left);
  }

  @Override
  public int compareSerialized(DataInputView left, DataInputView right) throws IOException {
    return compare(SizedSerializer.read(left), SizedSerializer.read(right));
  }

  @Override
  public boolean supportsNormalizedKey() {
    return true;
  }

  @Override
  public int getNormalizeKeyLen() {
    return width;
  }

  @Override
  public boolean isNormalizedKeyPrefixOnly(int bytes) {
    return bytes < width;
  }

  @Override
  public void putNormalizedKey(byte[] key, MemorySegment target, int offset, int bytes) {
    target.put(offset, key, 0, Math.min(bytes, key.length));
    for (int i = key.length; i < bytes; i++) {
      target.put(offset + i, (byte) 0);
    }
  }

  @Override
  public boolean invertNormalizedKey() {
    return !ascending;
  }

  @Override
  public boolean supportsSerializationWithKeyNormalization() {
    return false;
  }

  @Override
  public void writeWithKeyNormalization(byte[] key, DataOutputView target) {
    throw new UnsupportedOperationException();
  }

  @Override
  public byte[] readWithKeyDenormalization(byte[] reuse, DataInputView source) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TypeComparator<byte[]> duplicate() {
    return new KeyComparator(ascending, width);
  }

  @Override
  public int extractKeys(Object key, Object[] target, int index) {
    target[index] = key;
    return 1;
  }

  @Override
  public TypeComparator<?>[] getFlatComparators() {
    return new TypeComparator<?>[] {this};
  }
}
