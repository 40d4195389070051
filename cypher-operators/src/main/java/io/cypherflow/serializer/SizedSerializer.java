package io.cypherflow.serializer;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Ships immutable values as a length and that many bytes. */
public abstract class SizedSerializer<T> extends TypeSerializerSingleton<T> {
  private static final long serialVersionUID = 1;

  /** Lengths below this take one byte. Longer ones take this byte and four more. */
  private static final int LONG_FORM = 0xFF;

  abstract byte[] toBytes(T value);

  abstract T fromBytes(byte[] bytes);

  public static void write(byte[] bytes, DataOutput out) throws IOException {
    writeLength(bytes.length, out);
    out.write(bytes);
  }

  public static byte[] read(DataInput in) throws IOException {
    byte[] bytes = new byte[readLength(in)];
    in.readFully(bytes);
    return bytes;
  }

  private static void writeLength(int length, DataOutput out) throws IOException {
    out.writeByte(Math.min(length, LONG_FORM));
    if (length >= LONG_FORM) {
      out.writeInt(length);
    }
  }

  private static int readLength(DataInput in) throws IOException {
    int length = in.readUnsignedByte();
    return length < LONG_FORM ? length : in.readInt();
  }

  @Override
  public final void serialize(T value, DataOutputView out) throws IOException {
    write(toBytes(value), out);
  }

  @Override
  public final T deserialize(DataInputView in) throws IOException {
    return fromBytes(read(in));
  }

  @Override
  public final T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public final void copy(DataInputView in, DataOutputView out) throws IOException {
    int length = readLength(in);
    writeLength(length, out);
    out.write(in, length);
  }

  @Override
  public final T copy(T value) {
    return value;
  }

  @Override
  public final T copy(T value, T reuse) {
    return value;
  }

  @Override
  public final boolean isImmutableType() {
    return true;
  }

  @Override
  public final int getLength() {
    return -1;
  }

  @Override
  public final TypeSerializerSnapshot<T> snapshotConfiguration() {
    throw new UnsupportedOperationException("A batch job keeps no state to take a snapshot of");
  }
}
