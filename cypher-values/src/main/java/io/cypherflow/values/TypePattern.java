package io.cypherflow.values;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A type as a query writes it, such as {@code LIST<INTEGER NOT NULL> | STRING}. */
public record TypePattern(List<Option> options, boolean nullable) implements Serializable {
  /** One alternative. Only a list has items, and one without them may have any. */
  public record Option(Kind kind, @Nullable TypePattern items) implements Serializable {
    /** Lists sort by their items. */
    int[] rank() {
      return IntStream.concat(
              IntStream.of(List.copyOf(NAMES.keySet()).indexOf(kind)),
              items == null
                  ? IntStream.empty()
                  : IntStream.concat(
                      IntStream.of(items.options.size()),
                      items.options.stream()
                          .map(Option::rank)
                          .sorted(Arrays::compare)
                          .flatMapToInt(IntStream::of)))
          .toArray();
    }

    boolean contains(Option other) {
      return kind == other.kind
          && (items == null || (other.items != null && items.contains(other.items)));
    }
  }

  /** The names of each kind, its own first, in the order that a union lists them. */
  private static final Map<Kind, List<String>> NAMES = names();

  private static Map<Kind, List<String>> names() {
    Map<Kind, List<String>> names = new LinkedHashMap<>();
    names.put(Kind.BOOLEAN, List.of("BOOLEAN", "BOOL"));
    names.put(Kind.STRING, List.of("STRING", "VARCHAR"));
    names.put(Kind.INTEGER, List.of("INTEGER", "INT", "SIGNED INTEGER"));
    names.put(Kind.FLOAT, List.of("FLOAT"));
    names.put(Kind.DATE, List.of("DATE"));
    names.put(Kind.LOCAL_TIME, List.of("LOCAL TIME", "TIME WITHOUT TIME ZONE"));
    names.put(Kind.TIME, List.of("ZONED TIME", "TIME WITH TIME ZONE"));
    names.put(Kind.LOCAL_DATE_TIME, List.of("LOCAL DATETIME", "TIMESTAMP WITHOUT TIME ZONE"));
    names.put(Kind.DATE_TIME, List.of("ZONED DATETIME", "TIMESTAMP WITH TIME ZONE"));
    names.put(Kind.DURATION, List.of("DURATION"));
    names.put(Kind.POINT, List.of("POINT"));
    names.put(Kind.BINARY, List.of("BYTES"));
    names.put(Kind.VERTEX, List.of("NODE", "VERTEX", "ANY NODE", "ANY VERTEX"));
    names.put(Kind.EDGE, List.of("RELATIONSHIP", "EDGE", "ANY RELATIONSHIP", "ANY EDGE"));
    names.put(Kind.MAP, List.of("MAP", "ANY MAP"));
    names.put(Kind.LIST, List.of("LIST", "ARRAY"));
    names.put(Kind.PATH, List.of("PATH", "PATHS"));
    return names;
  }

  private static TypePattern of(Stream<Kind> kinds) {
    return new TypePattern(kinds.map(kind -> new Option(kind, null)).toList(), true);
  }

  /** Takes words in upper case. Null if they name no type. */
  public static @Nullable TypePattern named(String words) {
    String name = words.replace("TIMEZONE", "TIME ZONE");
    TypePattern storable = of(NAMES.keySet().stream().takeWhile(kind -> kind != Kind.VERTEX));
    TypePattern one =
        of(
            NAMES.entrySet().stream()
                .filter(kind -> kind.getValue().contains(name))
                .map(Map.Entry::getKey));
    return switch (name) {
      case "NULL", "NOTHING" -> new TypePattern(List.of(), name.equals("NULL"));
      case "ANY", "ANY VALUE" -> of(NAMES.keySet().stream());
      case "NUMBER" -> of(Stream.of(Kind.INTEGER, Kind.FLOAT));
      case "PROPERTY VALUE", "ANY PROPERTY VALUE" ->
          storable.options.stream()
              .map(item -> new TypePattern(List.of(item), false).inList())
              .reduce(storable, TypePattern::or);
      default -> one.options.isEmpty() ? null : one;
    };
  }

  /** The narrowest that a value has. */
  public static TypePattern of(@Nullable Object value) {
    TypePattern items =
        value instanceof IntegerRange range && !range.isEmpty()
            ? of(0L)
            : value instanceof List<?> list
                ? list.stream()
                    .map(TypePattern::of)
                    .reduce(new TypePattern(List.of(), false), TypePattern::or)
                : null;
    return new TypePattern(
        value == null ? List.of() : List.of(new Option(Kind.of(value), items)), value == null);
  }

  public TypePattern inList() {
    return new TypePattern(List.of(new Option(Kind.LIST, this)), true);
  }

  public TypePattern notNull() {
    return new TypePattern(options, false);
  }

  public TypePattern or(TypePattern other) {
    List<Option> all = new ArrayList<>(options);
    for (Option added : other.options) {
      if (all.stream().noneMatch(known -> known.contains(added))) {
        all.removeIf(added::contains);
        all.add(added);
      }
    }
    return new TypePattern(all, nullable || other.nullable);
  }

  public boolean admits(@Nullable Object value) {
    return contains(of(value));
  }

  private boolean contains(TypePattern other) {
    return (nullable || !other.nullable)
        && other.options.stream()
            .allMatch(wanted -> options.stream().anyMatch(own -> own.contains(wanted)));
  }

  /** What a check before the query runs can know of it. */
  public Type toType() {
    return Type.union(
        options.stream()
            .map(
                it ->
                    it.kind == Kind.LIST
                        ? Type.listOf(it.items == null ? Type.ANY : it.items.toType())
                        : it.kind == Kind.MAP ? Type.MAP : Type.of(it.kind))
            .toList());
  }

  /** In its normal form. */
  @Override
  public String toString() {
    String suffix = nullable ? "" : " NOT NULL";
    if (options.isEmpty() || options.size() == NAMES.size()) {
      return options.isEmpty() ? (nullable ? "NULL" : "NOTHING") : "ANY" + suffix;
    }
    return options.stream()
        .sorted(Comparator.comparing(Option::rank, Arrays::compare))
        .map(
            it ->
                requireNonNull(NAMES.get(it.kind)).get(0)
                    + (it.kind != Kind.LIST
                        ? ""
                        : "<" + (it.items == null ? "ANY" : it.items) + ">")
                    + suffix)
        .collect(Collectors.joining(" | "));
  }
}
