package io.cypherflow.binder;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Procedure;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The procedures behind {@code SHOW}. */
final class Listings {
  private Listings() {}

  /** How many of a listing's first columns it has without {@code YIELD}. */
  static int usualColumns(String name) {
    return name.matches(".*(PROCEDURE|FUNCTION)") ? 3 : Integer.MAX_VALUE;
  }

  /** Takes the words of the command, with the last in the singular. */
  static Procedure named(String name, Binder.Settings settings) {
    if (name.endsWith("CONSTRAINT")) {
      return constraints(
          name, settings.constraints().stream().filter(it -> !it.isIndex()).toList());
    } else if (name.endsWith("INDEX")) {
      return indexes(name, settings.constraints());
    } else if (name.endsWith("DATABASE")) {
      return listing(
          "databases() :: (name :: STRING, type :: STRING, aliases :: LIST<STRING>, role :: STRING, requestedStatus :: STRING, currentStatus :: STRING, statusMessage :: STRING, default :: BOOLEAN, home :: BOOLEAN, constituents :: LIST<STRING>)",
          Stream.of(
              List.of(
                  "neo4j",
                  "standard",
                  List.of(),
                  "primary",
                  "online",
                  "online",
                  "",
                  true,
                  true,
                  List.of())));
    } else if (name.endsWith("PROCEDURE")) {
      return listing(
          "procedures() :: (name :: STRING, description :: STRING, mode :: STRING, signature :: STRING)",
          settings.procedures().all().values().stream()
              .map(
                  it ->
                      List.of(
                          it.signature().name(),
                          it.description(),
                          Statement.ProcedureClause.WRITING.contains(it.signature().name())
                              ? "WRITE"
                              : "READ",
                          it.signature().text())));
    }
    Stream<List<?>> scalar =
        settings.functions().names().stream()
            .map(it -> settings.functions().named(it).orElseThrow())
            .map(
                it ->
                    List.of(
                        it.name(),
                        "Scalar",
                        signature(it),
                        settings.functions().isBuiltIn(it.name()),
                        false));
    Stream<List<?>> aggregating =
        Stream.of(Aggregator.values())
            .filter(it -> Aggregator.named(it.title()).isPresent())
            .map(
                it ->
                    List.of(
                        it.title(),
                        "Aggregating",
                        it.title()
                            + "("
                            + words(it.parameter())
                            + (it.arity() > 1 ? ", FLOAT)" : ")"),
                        true,
                        true));
    return listing(
        "functions() :: (name :: STRING, category :: STRING, signature :: STRING, isBuiltIn :: BOOLEAN, aggregating :: BOOLEAN)",
        Stream.concat(scalar, aggregating)
            .filter(row -> !name.contains(row.get(3).equals(true) ? "USER" : "BUILT")));
  }

  /** Those that were asked for, and those of the unique constraints on vertices. */
  private static Procedure indexes(String command, List<Constraint> all) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Constraint it : command.matches("SHOW (RANGE )?INDEX") ? all : List.<Constraint>of()) {
      if (it.indexes(it.label())) {
        rows.add(
            Arrays.asList(
                rows.size() + 1L,
                it.shownName(),
                "ONLINE",
                100.0,
                "RANGE",
                "NODE",
                List.of(it.label()),
                it.keys(),
                "cypherflow",
                it.isIndex() ? null : it.shownName()));
      }
    }
    return listing(
        "indexes() :: (id :: INTEGER, name :: STRING, state :: STRING, populationPercent :: FLOAT, type :: STRING, entityType :: STRING, labelsOrTypes :: LIST<STRING>, properties :: LIST<STRING>, indexProvider :: STRING, owningConstraint :: STRING)",
        rows.stream());
  }

  /** The columns and their words are Neo4j's, which tools look for. */
  private static Procedure constraints(String command, List<Constraint> all) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Constraint constraint = all.get(i);
      String entity = constraint.kind() == Kind.VERTEX ? "NODE" : "RELATIONSHIP";
      String type =
          switch (constraint.rule()) {
            case UNIQUE -> constraint.kind() == Kind.VERTEX ? "UNIQUENESS" : entity + "_UNIQUENESS";
            case EXISTS -> entity + "_PROPERTY_EXISTENCE";
            case KEY -> entity + "_KEY";
            case TYPE, INDEX -> entity + "_PROPERTY_TYPE";
          };
      if (Stream.of(command.split(" "))
          .filter(word -> !word.matches("SHOW|PROPERTY|CONSTRAINT"))
          .allMatch((entity + type)::contains)) {
        rows.add(
            Arrays.asList(
                i + 1L,
                constraint.shownName(),
                type,
                entity,
                List.of(constraint.label()),
                constraint.keys(),
                constraint.indexes(constraint.label()) ? constraint.shownName() : null,
                constraint.type().isEmpty() ? null : constraint.type()));
      }
    }
    return listing(
        "constraints() :: (id :: INTEGER, name :: STRING, type :: STRING, entityType :: STRING, labelsOrTypes :: LIST<STRING>, properties :: LIST<STRING>, ownedIndex :: STRING, propertyType :: STRING)",
        rows.stream());
  }

  private static String signature(ScalarFunction function) {
    int skipped = function.is(ScalarFunction.Trait.CLOCKED) ? 1 : 0;
    boolean variadic = function.maxArguments() == Integer.MAX_VALUE;
    return IntStream.range(
            skipped, variadic ? function.minArguments() + 1 : function.maxArguments())
        .mapToObj(
            i ->
                words(function.parameter(i))
                    + (i < function.minArguments() ? "" : variadic ? "..." : "?"))
        .collect(Collectors.joining(", ", function.name() + "(", ")"));
  }

  private static String words(Type type) {
    return Type.DATA.isAlways(type)
        ? "ANY"
        : type.toString().replace(" or ", " | ").toUpperCase(Locale.ROOT);
  }

  private static Procedure listing(String signature, Stream<? extends List<?>> rows) {
    List<? extends List<?>> sorted = rows.sorted(OrderKey::compare).toList();
    return new Procedure(
        Parser.signature(signature),
        "",
        new Procedure.EachRow(
            ScalarFunction.function("show" + signature.hashCode()).as(arguments -> sorted)));
  }
}
