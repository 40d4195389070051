package io.cypherflow.serializer;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.kernel.PerTask;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The Flink type of objects that travel as the Cypher values that they stand for. */
public final class ConvertedType<T> extends OpaqueType<T> {
  private static final long serialVersionUID = 1;

  public ConvertedType(
      Class<T> type,
      PerTask<UnaryOperator<@Nullable Object>> toCypher,
      PerTask<UnaryOperator<@Nullable Object>> toJava) {
    super(type, new Serializer<>(type, toCypher, toJava));
  }

  private static final class Serializer<T> extends SizedSerializer<T> {
    private static final long serialVersionUID = 1;

    private final Class<T> type;
    private final PerTask<UnaryOperator<@Nullable Object>> toCypher;
    private final PerTask<UnaryOperator<@Nullable Object>> toJava;
    private transient @Nullable UnaryOperator<@Nullable Object> building;

    Serializer(
        Class<T> type,
        PerTask<UnaryOperator<@Nullable Object>> toCypher,
        PerTask<UnaryOperator<@Nullable Object>> toJava) {
      this.type = type;
      this.toCypher = toCypher;
      this.toJava = toJava;
    }

    @Override
    byte[] toBytes(T value) {
      return ValueCodec.WITH_DATA.encode(toCypher.create().apply(value));
    }

    @Override
    T fromBytes(byte[] bytes) {
      UnaryOperator<@Nullable Object> build = building != null ? building : toJava.create();
      building = build;
      return type.cast(requireNonNull(build.apply(ValueCodec.decode(bytes))));
    }

    /** Flink only wants an object to reuse, and none is. */
    @Override
    public @Nullable T createInstance() {
      return null;
    }
  }
}
