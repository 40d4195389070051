package io.cypherflow.parquet;

import io.cypherflow.values.Limits;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Builds one column's value from what Parquet's reader says of its leaves, lists, maps and structs.
 */
final class ValueAssembly extends GroupConverter {
  /** A few bytes can stand for billions of items. */
  private static final int MAX_PARTS = Limits.LIST / 2;

  private final Converter column;
  private @Nullable Object value;
  private int parts;

  ValueAssembly(Type field) {
    column = field(field, 0, () -> value, built -> value = built);
  }

  @Nullable Object value() {
    return value;
  }

  @Override
  public Converter getConverter(int index) {
    return column;
  }

  @Override
  public void start() {
    value = null;
    parts = 0;
  }

  @Override
  public void end() {}

  /** A repeated field is a list, which grows in the place that it is given. */
  private Converter field(
      Type type, int depth, Supplier<@Nullable Object> place, Consumer<Object> out) {
    return single(
        type,
        depth,
        !type.isRepetition(Type.Repetition.REPEATED)
            ? out
            : item -> {
              if (place.get() == null) {
                out.accept(new ArrayList<>());
              }
              Values.list(place.get()).add(item);
            });
  }

  private Converter single(Type type, int depth, Consumer<Object> receiver) {
    if (depth > Limits.NESTING) {
      throw new LeafValues.Unreadable("nests more than " + Limits.NESTING + " deep");
    }
    Consumer<Object> out =
        depth == 0 && !type.isRepetition(Type.Repetition.REPEATED)
            ? receiver
            : part -> {
              countPart();
              receiver.accept(part);
            };
    if (type.isPrimitive()) {
      return new Leaf(LeafValues.of(type.asPrimitiveType()), out);
    }
    GroupType group = type.asGroupType();
    String meaning = String.valueOf(group.getLogicalTypeAnnotation());
    boolean wraps =
        group.getFieldCount() == 1 && group.getType(0).isRepetition(Type.Repetition.REPEATED);
    if (wraps && meaning.equals("LIST")) {
      return list(group, depth + 1, out);
    } else if (wraps && meaning.startsWith("MAP") && !group.getType(0).isPrimitive()) {
      GroupType entry = group.getType(0).asGroupType();
      return wrapper(
          () -> new LinkedHashMap<String, @Nullable Object>(),
          out,
          map -> new Fields(entry, depth + 1, pair -> put(Values.map(map.get()), pair)));
    }
    UnaryOperator<Object> check =
        meaning.startsWith("VARIANT") ? LeafValues.lacking("VARIANT") : UnaryOperator.identity();
    return new Fields(
        group,
        depth + 1,
        values -> {
          Map<String, @Nullable Object> struct = new LinkedHashMap<>();
          for (int i = 0; i < values.length; i++) {
            struct.put(group.getFieldName(i), values[i]);
          }
          out.accept(check.apply(struct));
        });
  }

  private void countPart() {
    if (++parts > MAX_PARTS) {
      throw new LeafValues.Unreadable(
          "has a value of more than " + Limits.text(MAX_PARTS) + " parts");
    }
  }

  /** Cypher's keys are strings, so another key is written as one. */
  private static void put(Map<String, @Nullable Object> map, @Nullable Object[] entry) {
    Object key = entry[0];
    map.put(
        key instanceof String text ? text : key == null ? "null" : Literals.text(key),
        entry.length > 1 ? entry[1] : null);
  }

  /**
   * Older writers leave out the level between a list and its item, as the format's rules for
   * compatibility describe.
   */
  private Converter list(GroupType list, int depth, Consumer<Object> out) {
    Type repeated = list.getType(0);
    boolean isItem =
        repeated.isPrimitive()
            || repeated.asGroupType().getFieldCount() != 1
            || repeated.asGroupType().getType(0).isRepetition(Type.Repetition.REPEATED)
            || repeated.getName().equals("array")
            || repeated.getName().equals(list.getName() + "_tuple");
    return wrapper(
        ArrayList::new,
        out,
        items ->
            isItem
                ? single(repeated, depth, item -> Values.list(items.get()).add(item))
                : new Fields(
                    repeated.asGroupType(), depth, one -> Values.list(items.get()).add(one[0])));
  }

  /** A group whose one field fills a collection. */
  private static Converter wrapper(
      Supplier<Object> empty, Consumer<Object> out, Function<Supplier<Object>, Converter> filling) {
    Object[] current = {empty.get()};
    Converter inner = filling.apply(() -> current[0]);
    return new GroupConverter() {
      @Override
      public Converter getConverter(int index) {
        return inner;
      }

      @Override
      public void start() {
        current[0] = empty.get();
      }

      @Override
      public void end() {
        out.accept(current[0]);
      }
    };
  }

  private final class Fields extends GroupConverter {
    private final GroupType type;
    private final Converter[] converters;
    private final @Nullable Object[] values;
    private final Consumer<@Nullable Object[]> out;

    Fields(GroupType type, int depth, Consumer<@Nullable Object[]> out) {
      this.type = type;
      this.out = out;
      @Nullable Object[] held = new Object[type.getFieldCount()];
      values = held;
      converters = new Converter[held.length];
      Arrays.setAll(
          converters, i -> field(type.getType(i), depth, () -> held[i], built -> held[i] = built));
    }

    @Override
    public Converter getConverter(int index) {
      return converters[index];
    }

    @Override
    public void start() {
      countPart();
      for (int i = 0; i < values.length; i++) {
        values[i] =
            type.getType(i).isRepetition(Type.Repetition.REPEATED) ? new ArrayList<>() : null;
      }
    }

    @Override
    public void end() {
      out.accept(values);
    }
  }

  private static final class Leaf extends PrimitiveConverter {
    private final UnaryOperator<Object> meaning;
    private final Consumer<Object> out;

    /**
     * The library gives a dictionary's entry as the same object each time, so a run is decoded
     * once.
     */
    private @Nullable Binary last;

    private Object lastValue = "";

    Leaf(UnaryOperator<Object> meaning, Consumer<Object> out) {
      this.meaning = meaning;
      this.out = out;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void addBinary(Binary bytes) {
      if (bytes != last || bytes.isBackingBytesReused()) {
        lastValue = meaning.apply(bytes);
        last = bytes;
      }
      out.accept(lastValue);
    }

    @Override
    public void addBoolean(boolean truth) {
      out.accept(truth);
    }

    @Override
    public void addDouble(double number) {
      out.accept(number);
    }

    @Override
    public void addFloat(float number) {
      out.accept((double) number);
    }

    @Override
    public void addInt(int number) {
      addLong(number);
    }

    @Override
    public void addLong(long number) {
      out.accept(meaning.apply(number));
    }
  }
}
