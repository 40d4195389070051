package io.cypherflow.migration;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.gdl.Gdl;
import io.cypherflow.values.Literals;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.gdl.GDLHandler;
import org.gradoop.gdl.model.Edge;
import org.gradoop.gdl.model.Element;
import org.gradoop.gdl.model.comparables.ComparableExpression;
import org.gradoop.gdl.model.comparables.ElementSelector;
import org.gradoop.gdl.model.comparables.Literal;
import org.gradoop.gdl.model.comparables.PropertySelector;
import org.gradoop.gdl.model.predicates.Predicate;
import org.gradoop.gdl.model.predicates.booleans.And;
import org.gradoop.gdl.model.predicates.booleans.Not;
import org.gradoop.gdl.model.predicates.booleans.Or;
import org.gradoop.gdl.model.predicates.expressions.Comparison;
import org.gradoop.gdl.utils.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Translates a query of Gradoop's dialect to Cypher. Its conditions have no third truth value: a
 * missing property equals {@code NULL}, and differs from every value.
 */
public final class GdlQuery {
  private static final String LABEL = "__label__";

  /**
   * Stands for a missing value where two are compared, so that the comparison can still be a join.
   */
  private static final String MISSING = "{missing: true}";

  private final Map<@Nullable Object, String> constants = new HashMap<>();
  private final Map<String, Element> elements = new HashMap<>();
  private final String cypher;
  private final @Nullable String construction;

  public GdlQuery(String query, @Nullable String pattern) {
    GDLHandler match = Gdl.parse(query.replaceFirst("(?i)\\s+RETURN\\s+\\*[\\s;]*$", ""));
    if (match.getVertices().isEmpty()) {
      throw new CypherException(ErrorKind.SYNTAX_ERROR, "The query has no pattern");
    }
    Stream.<Element>concat(match.getVertices().stream(), match.getEdges().stream())
        .forEach(it -> elements.put(it.getVariable(), it));
    Set<String> conditions = new LinkedHashSet<>();
    for (Element element : elements.values()) {
      element
          .getProperties()
          .forEach(
              (key, value) -> {
                PropertySelector property = new PropertySelector(element.getVariable(), key);
                addConjuncts(
                    new Comparison(property, Comparator.EQ, new Literal(value)), conditions);
              });
    }
    match.getPredicates().ifPresent(predicate -> addConjuncts(predicate, conditions));
    cypher =
        "MATCH "
            + pattern(match, false)
            + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions));
    construction = pattern == null || pattern.isBlank() ? null : pattern(Gdl.parse(pattern), true);
  }

  public String cypher() {
    return cypher;
  }

  public @Nullable String construction() {
    return construction;
  }

  public Map<String, @Nullable Object> parameters() {
    Map<String, @Nullable Object> parameters = new HashMap<>();
    constants.forEach((value, name) -> parameters.put(name, value));
    return parameters;
  }

  /** The matches with only ids left of their vertices and edges. */
  public static GraphCollection withoutData(GraphCollection matches) {
    return matches
        .getFactory()
        .fromDataSets(
            matches.getGraphHeads(),
            matches
                .getVertices()
                .map(it -> new EPGMVertex(it.getId(), "", Properties.create(), it.getGraphIds()))
                .returns(EPGMVertex.class),
            matches
                .getEdges()
                .map(
                    it ->
                        new EPGMEdge(
                            it.getId(),
                            "",
                            it.getSourceId(),
                            it.getTargetId(),
                            Properties.create(),
                            it.getGraphIds()))
                .returns(EPGMEdge.class));
  }

  private String pattern(GDLHandler gdl, boolean constructs) {
    StringJoiner text = new StringJoiner(", ");
    Map<Long, String> names = new HashMap<>();
    for (Element vertex : gdl.getVertices()) {
      names.put(vertex.getId(), name(vertex, constructs));
      text.add("(" + name(vertex, constructs) + details(vertex, constructs) + ")");
    }
    for (Edge edge : gdl.getEdges()) {
      // An upper bound of zero is GDL's way to say that there is none.
      String length =
          isPath(edge)
              ? "*"
                  + edge.getLowerBound()
                  + ".."
                  + (edge.getUpperBound() == 0 ? "" : edge.getUpperBound())
              : "";
      text.add(
          "("
              + names.get(edge.getSourceVertexId())
              + ")-["
              + name(edge, constructs)
              + details(edge, constructs)
              + length
              + "]->("
              + names.get(edge.getTargetVertexId())
              + ")");
    }
    return text.toString();
  }

  /** GDL numbers the anonymous elements of both texts from zero. */
  private static String name(Element element, boolean constructs) {
    String name = element.getVariable();
    return Literals.name(constructs && name.matches("__[ve]\\d+") ? name + "_new" : name);
  }

  private String details(Element element, boolean constructs) {
    if (constructs && elements.containsKey(name(element, true))) {
      return "";
    }
    String labels =
        element.getLabels().stream()
            .filter(label -> !label.isEmpty() || (constructs && element instanceof Edge))
            .map(label -> ":" + Literals.name(label))
            .collect(Collectors.joining());
    StringJoiner properties = new StringJoiner(", ", " {", "}");
    element
        .getProperties()
        .forEach((key, value) -> properties.add(Literals.name(key) + ": " + constant(value)));
    return labels + (constructs ? properties : "");
  }

  private static boolean isPath(@Nullable Element element) {
    return element instanceof Edge edge && (edge.getLowerBound() != 1 || edge.getUpperBound() != 1);
  }

  private void addConjuncts(Predicate predicate, Set<String> conditions) {
    if (predicate instanceof And) {
      Arrays.stream(predicate.getArguments()).forEach(part -> addConjuncts(part, conditions));
    } else if (!isInPattern(predicate)) {
      String text = condition(predicate, false);
      for (String variable : predicate.getVariables()) {
        // A condition on a variable-length edge holds for each of its edges.
        text =
            isPath(elements.get(variable))
                ? "all(%1$s IN %1$s WHERE %2$s)".formatted(Literals.name(variable), text)
                : text;
      }
      conditions.add(text);
    }
  }

  /** GDL repeats each label of the pattern as a condition. */
  private boolean isInPattern(Predicate predicate) {
    return predicate instanceof Comparison test
        && test.getComparator() == Comparator.EQ
        && test.getComparableExpressions()[0] instanceof PropertySelector property
        && property.getPropertyName().equals(LABEL)
        && test.getComparableExpressions()[1] instanceof Literal label
        && elements.containsKey(property.getVariable())
        && elements
            .get(property.getVariable())
            .getLabels()
            .contains(String.valueOf(label.getValue()));
  }

  /** With {@code strict} it is never null. Without, null counts as false anyway. */
  private String condition(Predicate predicate, boolean strict) {
    if (predicate instanceof Comparison test) {
      return comparison(test, strict);
    } else if (predicate instanceof Not) {
      return "(NOT " + condition(predicate.getArguments()[0], true) + ")";
    }
    String connective =
        predicate instanceof And ? " AND " : predicate instanceof Or ? " OR " : " XOR ";
    return Arrays.stream(predicate.getArguments())
        .map(part -> condition(part, strict || connective.equals(" XOR ")))
        .collect(Collectors.joining(connective, "(", ")"));
  }

  private String comparison(Comparison test, boolean strict) {
    ComparableExpression[] sides = test.getComparableExpressions();
    String left = operand(sides[0]);
    String right = operand(sides[1]);
    if (test.getComparator() == Comparator.EQ || test.getComparator() == Comparator.NEQ) {
      String symbol = test.getComparator() == Comparator.EQ ? " = " : " <> ";
      boolean hasValue =
          Arrays.stream(sides)
              .anyMatch(side -> side instanceof Literal literal && literal.getValue() != null);
      boolean plain =
          sides[0] instanceof ElementSelector
              || (hasValue && !strict && test.getComparator() == Comparator.EQ);
      return plain
          ? left + symbol + right
          : "coalesce("
              + left
              + ", "
              + MISSING
              + ")"
              + symbol
              + "coalesce("
              + right
              + ", "
              + MISSING
              + ")";
    }
    String symbol =
        switch (test.getComparator()) {
          case LT -> " < ";
          case LTE -> " <= ";
          case GT -> " > ";
          default -> " >= ";
        };
    return strict ? "coalesce(" + left + symbol + right + ", false)" : left + symbol + right;
  }

  private String operand(ComparableExpression side) {
    if (side instanceof Literal literal) {
      return constant(literal.getValue());
    } else if (side instanceof ElementSelector element) {
      return Literals.name(element.getVariable());
    } else if (side instanceof PropertySelector property) {
      String owner = Literals.name(property.getVariable());
      if (!property.getPropertyName().equals(LABEL)) {
        return owner + "." + Literals.name(property.getPropertyName());
      }
      return elements.get(property.getVariable()) instanceof Edge
          ? "type(" + owner + ")"
          : "coalesce(head(labels(" + owner + ")), '')";
    }
    throw new CypherException(
        ErrorKind.UNSUPPORTED, "GDL's conditions on validity times are not supported: " + side);
  }

  private String constant(@Nullable Object value) {
    return "$" + constants.computeIfAbsent(value, unused -> "p" + constants.size());
  }
}
