package io.cypherflow.loading;

import static io.cypherflow.functions.ScalarFunction.function;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.cypherflow.CypherBytes;
import io.cypherflow.CypherPoint;
import io.cypherflow.functions.Arguments;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.functions.Settings;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.tables.JsonValues;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Points;
import io.cypherflow.values.Records;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** APOC's functions on JSON, and the reading behind {@code apoc.load.json}. */
public final class ApocJson {
  private static final int USUAL_ITEM_BYTES = 100;
  private static final JsonFactory JSON = new JsonFactory();

  private ApocJson() {}

  public static List<ScalarFunction> functions() {
    return List.of(
        function("apoc.convert.toJson", Type.ANY)
            .with(ScalarFunction.Trait.SEES_NULL)
            .gives(Type.STRING)
            .as(a -> text(a.orNull(0))),
        parser("apoc.convert.fromJsonMap", Type.mapOf(Type.DATA)),
        parser("apoc.convert.fromJsonList", Type.listOf(Type.DATA)));
  }

  private static ScalarFunction parser(String name, Type result) {
    return function(name, Type.STRING)
        .optional(Type.STRING)
        .gives(result)
        .as(
            a -> {
              requireNoPath(name, a);
              byte[] bytes = a.string(0).getBytes(UTF_8);
              Object value;
              try {
                value = JsonValues.read(bytes, 0, bytes.length);
              } catch (IllegalArgumentException e) {
                throw Errors.argument(
                    name + "() cannot read " + Errors.describe(a.get(0)) + ": " + e.getMessage());
              }
              value = Decimals.refuse(name + "()", Values.from(value));
              if (value != null && !result.mayBe(Kind.of(value))) {
                throw Errors.expected(name + "()", "the JSON of a " + result, value);
              }
              return value;
            });
  }

  private static void requireNoPath(String name, Arguments arguments) {
    if (arguments.orElse(1, "") instanceof String path && !path.matches("\\$?")) {
      throw Errors.argument(
          name + " takes no JSON path here. Look into its result with `.`, `[]` and UNWIND.");
    }
  }

  private static String text(@Nullable Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      write(value, json, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator json, StringWriter text)
      throws IOException {
    Cancellation.check();
    Limits.checkString(text.getBuffer().length());
    switch (Kind.of(value)) {
      case NULL, INTEGER, FLOAT, BOOLEAN, STRING -> json.writeObject(value);
      case LIST -> {
        json.writeStartArray();
        for (Object item : Values.list(value)) {
          write(item, json, text);
        }
        json.writeEndArray();
      }
      case MAP -> {
        json.writeStartObject();
        for (Map.Entry<String, @Nullable Object> entry : Values.map(value).entrySet()) {
          json.writeFieldName(entry.getKey());
          write(entry.getValue(), json, text);
        }
        json.writeEndObject();
      }
      case POINT -> write(point((CypherPoint) requireNonNull(value)), json, text);
      case BINARY -> json.writeBinary(((CypherBytes) requireNonNull(value)).toArray());
      case VERTEX, EDGE, PATH ->
          throw Errors.type(
              "apoc.convert.toJson() takes no vertex, edge or path here. Pass its properties(), or a map such as n {.*, labels: labels(n)}.");
      default -> json.writeString(String.valueOf(value));
    }
  }

  private static Map<String, @Nullable Object> point(CypherPoint point) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    String system = String.valueOf(Points.field(point, "crs"));
    fields.put("crs", system);
    boolean flat = system.startsWith("cartesian");
    fields.put(flat ? "x" : "latitude", point.coordinates().get(flat ? 0 : 1));
    fields.put(flat ? "y" : "longitude", point.coordinates().get(flat ? 1 : 0));
    fields.put(
        flat ? "z" : "height", point.coordinates().size() > 2 ? point.coordinates().get(2) : null);
    return fields;
  }

  /** It takes a URL, a path and settings, and gives a list of one map for each row. */
  public static ScalarFunction loader(ImportFolder folder) {
    return function("loadJson", Type.ANY, Type.STRING, Type.MAP)
        .with(ScalarFunction.Trait.SEES_NULL)
        .readsFile(url -> folder.records(url, USUAL_ITEM_BYTES))
        .as(
            a -> {
              requireNoPath("apoc.load.json", a);
              Settings.only(
                  "apoc.load.json",
                  Values.map(requireNonNullElse(a.orNull(2), Map.of())),
                  List.of());
              if (!(a.orNull(0) instanceof String url)) {
                throw Errors.expected("apoc.load.json", "a URL", a.orNull(0));
              }
              return (Records)
                  consumer ->
                      load(folder, url.matches("(?s)\\w+:.*") ? url : "file:///" + url, consumer);
            });
  }

  /** As in APOC, what is no object comes in one last row, as the list {@code result}. */
  private static void load(ImportFolder folder, String url, Consumer<Object> consumer) {
    String name = folder.name(url);
    List<@Nullable Object> others = new ArrayList<>();
    try (InputStream in = folder.open(url)) {
      JsonValues.forEachItem(
          in,
          name,
          (item, line) -> {
            Decimals.refuse("Line " + line + " of " + name, item);
            if (item instanceof Map) {
              consumer.accept(List.of(item));
            } else {
              Limits.checkList(others.size() + 1L);
              others.add(item);
            }
          });
    } catch (IOException e) {
      throw Errors.data("Cannot read " + name, e);
    }
    if (!others.isEmpty()) {
      consumer.accept(List.of(Map.of("result", others)));
    }
  }
}
