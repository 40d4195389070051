package io.cypherflow.embedding;

import static java.util.Objects.requireNonNull;

/** The Flink type of one cell of a result table. The enclosing row keeps track of nulls. */
public final class ValueType extends OpaqueType<Object> {
  private static final long serialVersionUID = 1;

  public ValueType() {
    super(Object.class, new Serializer());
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
