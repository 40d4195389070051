package io.cypherflow.values;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherPoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes, reads and measures points. */
public final class Points {
  /** In metres, as Neo4j has it. */
  private static final double EARTH_RADIUS = 6_378_140;

  private static final Pattern ENTRY =
      Pattern.compile("\\s*['\"]?(\\w+)['\"]?\\s*:\\s*['\"]?([\\w.+-]+)['\"]?\\s*");

  private enum Reference {
    CARTESIAN("cartesian", 7203, 2),
    CARTESIAN_3D("cartesian-3d", 9157, 3),
    WGS_84("wgs-84", 4326, 2),
    WGS_84_3D("wgs-84-3d", 4979, 3);

    final String title;
    final int srid;
    final int dimensions;

    Reference(String title, int srid, int dimensions) {
      this.title = title;
      this.srid = srid;
      this.dimensions = dimensions;
    }

    boolean isGeographic() {
      return title.startsWith("wgs");
    }

    /** Takes a name or a number. */
    static Reference of(Object given) {
      return Stream.of(values())
          .filter(
              it ->
                  it.title.equalsIgnoreCase(given.toString())
                      || String.valueOf(it.srid).equals(given.toString()))
          .findFirst()
          .orElseThrow(
              () ->
                  Errors.argument(
                      "There is no coordinate reference system " + Literals.start(given, 40)));
    }
  }

  private Points() {}

  public static void check(int srid, List<Double> coordinates) {
    Reference system = Reference.of(srid);
    if (coordinates.size() != system.dimensions
        || !coordinates.stream().allMatch(Double::isFinite)) {
      throw Errors.argument(
          "A point in "
              + system.title
              + " takes "
              + system.dimensions
              + " finite coordinates, but got "
              + coordinates);
    } else if (system.isGeographic() && Math.abs(coordinates.get(1)) > 90) {
      throw Errors.argument("A latitude lies between -90 and 90, but got " + coordinates.get(1));
    }
  }

  /** Null if a value in the map is. */
  public static @Nullable CypherPoint of(Map<String, @Nullable Object> given) {
    if (given.values().stream().anyMatch(Objects::isNull)) {
      return null;
    }
    Map<String, Object> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    fields.putAll(given);
    boolean geographic = !fields.containsKey("x");
    List<Double> coordinates = new ArrayList<>();
    for (String key :
        geographic
            ? List.of("longitude", "latitude", fields.containsKey("z") ? "z" : "height")
            : List.of("x", "y", "z")) {
      if (fields.get(key) instanceof Number number) {
        coordinates.add(number.doubleValue());
      } else if (fields.containsKey(key) || coordinates.size() < 2) {
        throw Errors.argument(
            "A point needs the numbers x and y, or longitude and latitude, but got "
                + Literals.start(given, 80));
      }
    }
    Object named = fields.getOrDefault("crs", fields.get("srid"));
    Reference system =
        Reference.of(
            named != null
                ? named
                : (geographic ? "wgs-84" : "cartesian") + (coordinates.size() > 2 ? "-3d" : ""));
    if ((geographic && !system.isGeographic())
        || (fields.containsKey("srid")
            && Reference.of(requireNonNull(fields.get("srid"))) != system)) {
      throw Errors.argument(
          "The coordinates, `crs` and `srid` of a point disagree in " + Literals.start(given, 80));
    } else if (system.isGeographic() && Math.abs(coordinates.get(0)) > 180) {
      double wrapped = Math.IEEEremainder(coordinates.get(0), 360);
      coordinates.set(
          0, Math.abs(wrapped) == 180 ? Math.copySign(180, coordinates.get(0)) : wrapped);
    }
    return new CypherPoint(system.srid, coordinates);
  }

  /**
   * Takes a point's own text, or only its map, as Neo4j's import files have it.
   *
   * @param defaults the entries that a header gives for all points of its column, as in {@code
   *     srid:4326}
   */
  public static CypherPoint parse(String text, String defaults) {
    Map<String, @Nullable Object> fields = entries(text);
    if (!defaults.isBlank()) {
      Map<String, @Nullable Object> shared = entries(defaults);
      if (fields.containsKey("crs") || fields.containsKey("srid")) {
        shared.remove("crs");
        shared.remove("srid");
      }
      shared.forEach(fields::putIfAbsent);
    }
    return requireNonNull(of(fields));
  }

  public static CypherPoint parse(String text) {
    return parse(text, "");
  }

  private static Map<String, @Nullable Object> entries(String text) {
    Map<String, @Nullable Object> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String part : text.strip().replaceAll("^(point\\()?\\{|}\\)?$", "").split(",", -1)) {
      Matcher entry = ENTRY.matcher(part);
      if (!entry.matches()) {
        throw Errors.argument("`" + Errors.shorten(text, 60) + "` is no point");
      }
      if (!entry.group(2).equals("null")) {
        fields.put(
            entry.group(1),
            entry.group(1).matches("(?i)crs|srid")
                ? entry.group(2)
                : (Object) Double.valueOf(entry.group(2)));
      }
    }
    return fields;
  }

  public static Object field(CypherPoint point, String key) {
    Reference system = Reference.of(point.srid());
    String name = key.toLowerCase(Locale.ROOT);
    if (name.equals("crs") || name.equals("srid")) {
      return name.equals("crs") ? system.title : (Object) (long) system.srid;
    }
    int index =
        Math.max(
            List.of("x", "y", "z").indexOf(name),
            system.isGeographic() ? List.of("longitude", "latitude", "height").indexOf(name) : -1);
    if (index < 0 || index >= system.dimensions) {
      throw Errors.argument("A point in " + system.title + " has no field `" + key + "`");
    }
    return point.coordinates().get(index);
  }

  /**
   * Null for points of two systems. On the earth it is in metres, along a great circle at their
   * mean height.
   */
  public static @Nullable Double distance(CypherPoint from, CypherPoint to) {
    if (from.srid() != to.srid()) {
      return null;
    }
    List<Double> a = from.coordinates();
    List<Double> b = to.coordinates();
    if (!Reference.of(from.srid()).isGeographic()) {
      return Math.sqrt(
          IntStream.range(0, a.size())
              .mapToDouble(i -> Math.pow(a.get(i) - b.get(i), 2))
              .reduce(0, Double::sum));
    }
    double first = Math.toRadians(a.get(1));
    double second = Math.toRadians(b.get(1));
    double haversine =
        Math.pow(Math.sin((second - first) / 2), 2)
            + Math.cos(first)
                * Math.cos(second)
                * Math.pow(Math.sin((Math.toRadians(b.get(0)) - Math.toRadians(a.get(0))) / 2), 2);
    double angle = 2 * Math.atan2(Math.sqrt(haversine), Math.sqrt(Math.max(0, 1 - haversine)));
    return a.size() == 2
        ? EARTH_RADIUS * angle
        : Math.sqrt(
            Math.pow((EARTH_RADIUS + (a.get(2) + b.get(2)) / 2) * angle, 2)
                + Math.pow(a.get(2) - b.get(2), 2));
  }

  /** Null for points of several systems. A box on the earth may span the 180th meridian. */
  public static @Nullable Boolean isWithin(
      CypherPoint point, CypherPoint lowerLeft, CypherPoint upperRight) {
    if (point.srid() != lowerLeft.srid() || point.srid() != upperRight.srid()) {
      return null;
    }
    return IntStream.range(0, point.coordinates().size())
        .allMatch(
            i -> {
              double at = point.coordinates().get(i);
              double low = lowerLeft.coordinates().get(i);
              double high = upperRight.coordinates().get(i);
              return i == 0 && low > high && Reference.of(point.srid()).isGeographic()
                  ? at >= low || at <= high
                  : at >= low && at <= high;
            });
  }

  /** As JSON and Parquet have it. */
  public static Map<String, Object> asMap(CypherPoint point) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("srid", (long) point.srid());
    map.put("coordinates", point.coordinates());
    return map;
  }
}
