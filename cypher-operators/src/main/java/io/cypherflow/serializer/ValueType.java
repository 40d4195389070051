package io.cypherflow.serializer;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ValueCodec;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeinfo.AtomicType;
import org.apache.flink.api.common.typeutils.TypeComparator;

/** The Flink type of one cell of a result table. The enclosing row keeps track of nulls. */
public final class ValueType extends OpaqueType<Object> implements AtomicType<Object> {
  private static final long serialVersionUID = 1;

  public ValueType() {
    super(Object.class, new Serializer());
  }

  /** As a key, a cell is equal where grouping is, and sorts as {@code ORDER BY} does. */
  @Override
  public TypeComparator<Object> createComparator(boolean ascending, ExecutionConfig config) {
    return new CellComparator(ascending);
  }

  private static final class Serializer extends SizedSerializer<Object> {
    private static final long serialVersionUID = 1;

    @Override
    byte[] toBytes(Object value) {
      return ValueCodec.WITH_DATA.encode(value);
    }

    @Override
    Object fromBytes(byte[] bytes) {
      return requireNonNull(ValueCodec.decode(bytes));
    }

    @Override
    public Object createInstance() {
      return false;
    }
  }
}
