package io.cypherflow.objects;

import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.GraphPath;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.flow.Restarts;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.lowering.SuppliedRows;
import io.cypherflow.mapping.SuppliedTable;
import io.cypherflow.query.Slot;
import io.cypherflow.serializer.EmbeddingType;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Values;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.CompositeType;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.typeutils.PojoTypeInfo;
import org.apache.flink.types.Row;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/** Turns a program's objects into Cypher's values. */
public final class FromJava {
  private static final ClassValue<List<java.lang.reflect.Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<java.lang.reflect.Field> computeValue(Class<?> type) {
          List<java.lang.reflect.Field> fields = new ArrayList<>();
          for (Class<?> at = type; at != null; at = at.getSuperclass()) {
            Stream.of(at.getDeclaredFields())
                .filter(
                    field ->
                        !Modifier.isStatic(field.getModifiers())
                            && !Modifier.isTransient(field.getModifiers()))
                .forEach(fields::add);
          }
          fields.forEach(field -> field.setAccessible(true));
          return fields;
        }
      };

  /** With their subclasses. Cypher's own classes come on top. */
  private static final List<Class<?>> KNOWN =
      List.of(
          Number.class,
          Character.class,
          Enum.class,
          Collection.class,
          Map.class,
          Optional.class,
          PropertyValue.class,
          GradoopId.class,
          UUID.class,
          java.util.Date.class,
          Instant.class,
          OffsetDateTime.class,
          Duration.class,
          String.class,
          LocalDate.class);

  private FromJava() {}

  static PerTask<UnaryOperator<@Nullable Object>> function() {
    return () -> FromJava::value;
  }

  /** Like {@link Values#from}, and a record is a map, an array a list, and a constant its name. */
  public static @Nullable Object value(@Nullable Object given) {
    if (given instanceof Record
        && !(given instanceof CypherDuration
            || given instanceof CypherPoint
            || given instanceof GraphPath)) {
      return fields(given);
    } else if (given instanceof Enum<?> constant) {
      return constant.name();
    } else if (given instanceof Optional<?> optional) {
      return value(optional.orElse(null));
    } else if (given instanceof PropertyValue property) {
      return GradoopValues.toCypher(property);
    } else if (given instanceof GradoopId || given instanceof UUID) {
      return given.toString();
    } else if (given instanceof java.util.Date time) {
      return time(time);
    } else if (given instanceof Collection<?> items) {
      // A set's own order may differ between two JVMs.
      Stream<@Nullable Object> values = items.stream().map(FromJava::value);
      return (given instanceof Set ? values.sorted(OrderKey::compare) : values).toList();
    } else if (given instanceof Map<?, ?> entries) {
      Map<String, @Nullable Object> map = new TreeMap<>();
      entries.forEach((key, item) -> map.put(String.valueOf(key), value(item)));
      return map;
    } else if (given != null && given.getClass().isArray() && !(given instanceof byte[])) {
      return IntStream.range(0, Array.getLength(given))
          .mapToObj(i -> value(Array.get(given, i)))
          .toList();
    }
    return Values.from(given);
  }

  /** JDBC's three types have no zone. */
  @SuppressWarnings("JavaUtilDate")
  private static Object time(java.util.Date time) {
    if (time instanceof java.sql.Timestamp stamp) {
      return stamp.toLocalDateTime();
    } else if (time instanceof java.sql.Date day) {
      return day.toLocalDate();
    }
    return time instanceof java.sql.Time clock
        ? clock.toLocalTime()
        : time.toInstant().atZone(ZoneOffset.UTC);
  }

  /** Refuses a type whose objects {@link #value} cannot take, before a job meets one. */
  private static void requireConvertible(
      java.lang.reflect.Type type, String place, Set<Class<?>> seen) {
    if (type instanceof ParameterizedType generic) {
      Stream.of(generic.getActualTypeArguments())
          .skip(
              generic.getRawType() instanceof Class<?> raw && Map.class.isAssignableFrom(raw)
                  ? 1
                  : 0)
          .forEach(argument -> requireConvertible(argument, place, seen));
      requireConvertible(generic.getRawType(), place, seen);
    } else if (type instanceof Class<?> plain && seen.add(plain)) {
      Class<?> boxed = MethodType.methodType(plain).wrap().returnType();
      if (plain.isArray()) {
        requireConvertible(plain.getComponentType(), place, seen);
      } else if (KNOWN.stream()
              .anyMatch(known -> known.isAssignableFrom(boxed) || boxed.isAssignableFrom(known))
          || ToJava.OWN.contains(boxed)) {
        return;
      } else if (plain.isRecord()) {
        requireConvertibleFields(plain, seen);
      } else {
        throw Errors.type(
            place + " has the type " + plain.getName() + ", which Cypher has no value for");
      }
    }
  }

  private static void requireConvertibleFields(Class<?> type, Set<Class<?>> seen) {
    FIELDS
        .get(type)
        .forEach(
            field ->
                requireConvertible(
                    field.getGenericType(),
                    "`" + type.getSimpleName() + "." + field.getName() + "`",
                    seen));
  }

  private static void requireConvertible(TypeInformation<?> type, String place) {
    if (type instanceof PojoTypeInfo) {
      requireConvertibleFields(type.getTypeClass(), new HashSet<>());
    } else if (type instanceof CompositeType<?> composite) {
      for (int i = 0; i < composite.getArity(); i++) {
        requireConvertible(
            composite.getTypeAt(i).getTypeClass(),
            "The column `" + composite.getFieldNames()[i] + "`",
            new HashSet<>());
      }
    } else {
      requireConvertible(type.getTypeClass(), place, new HashSet<>());
    }
  }

  private static Map<String, @Nullable Object> fields(Object object) {
    Map<String, @Nullable Object> map = new TreeMap<>();
    for (java.lang.reflect.Field field : FIELDS.get(object.getClass())) {
      try {
        map.put(field.getName(), value(field.get(object)));
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("The field was made accessible", e);
      }
    }
    return map;
  }

  /** The names of the fields of a data set's items, or none if they have no fields. */
  private static List<String> columns(TypeInformation<?> type) {
    if (type instanceof CompositeType<?> composite) {
      return List.of(composite.getFieldNames());
    }
    return type.getTypeClass().isRecord()
            && type.getTypeClass() != CypherDuration.class
            && type.getTypeClass() != CypherPoint.class
        ? Stream.of(type.getTypeClass().getRecordComponents())
            .map(RecordComponent::getName)
            .toList()
        : List.of();
  }

  /** An item of a data set. One that has fields is a map of them. */
  private static @Nullable Object item(Object given, List<String> columns) {
    Object value;
    if (!columns.isEmpty()
        && (given instanceof Row || given instanceof org.apache.flink.api.java.tuple.Tuple)) {
      Map<String, @Nullable Object> map = new TreeMap<>();
      for (int i = 0; i < columns.size(); i++) {
        map.put(
            columns.get(i),
            value(
                given instanceof Row row
                    ? field(row, i, columns.get(i))
                    : ((org.apache.flink.api.java.tuple.Tuple) given).getField(i)));
      }
      value = map;
    } else {
      value = columns.isEmpty() ? value(given) : fields(given);
    }
    Values.forEachElement(
        value,
        element -> {
          throw Errors.argument(
              "A data set cannot bring a vertex or an edge into a query. Pass its id, and match it by id().");
        });
    return value;
  }

  /** A row is made for access either by name or by position. */
  private static @Nullable Object field(Row row, int position, String name) {
    return row.getFieldNames(false) != null ? row.getField(name) : row.getField(position);
  }

  private static <T> DataSet<byte[]> encoded(
      DataSet<T> items, PerTask<Function<@Nullable Object, byte[]>> encoding) {
    requireConvertible(items.getType(), "The data set");
    List<String> columns = columns(items.getType());
    FlatMapFunction<T, byte[]> encoder =
        (item, out) ->
            Restarts.guard(() -> out.collect(encoding.create().apply(item(item, columns))));
    return new FlatMapOperator<>(items, EmbeddingType.ROWS, encoder, "Cypher").name("Encode");
  }

  /** A data set as the value of a parameter. */
  public static Slot.Supply parameter(String name, DataSet<?> items) {
    String what = "The parameter $" + name;
    return new SuppliedRows(
        encoded(items, () -> item -> ValueCodec.REFERENCES.encode(Decimals.refuse(what, item))));
  }

  /** A data set as a table of a mapping. */
  public static SuppliedTable table(String name, DataSet<?> items) {
    List<String> columns = columns(items.getType());
    if (columns.isEmpty()) {
      throw Errors.argument(
          "The data set `"
              + name
              + "` has no columns. Its items must be records, POJOs, tuples or rows, and Flink knows them as "
              + items.getType()
              + ".");
    }
    return new SuppliedTable(
        name,
        columns,
        encoded(
            items,
            () ->
                row ->
                    ValueCodec.REFERENCES.encode(
                        columns.stream().map(Values.map(row)::get).toList())));
  }
}
