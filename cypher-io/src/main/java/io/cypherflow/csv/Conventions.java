package io.cypherflow.csv;

import static java.util.Objects.requireNonNull;

import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What no single header tells: which tool a whole folder was made by. */
final class Conventions {
  private static final Pattern DIRECTION = Pattern.compile("(?i)(un)?directed|mixed");
  private static final Pattern LSQB_EDGES = Pattern.compile("([^_]+)_(.+)_([^_]+)");
  private static final Pattern SUFFIX = Pattern.compile("(_\\d+)*\\..*");

  private Conventions() {}

  static List<Part> apply(List<Part> parts, List<String> notices) {
    if (parts.stream().anyMatch(part -> part.header().dialect() == Header.Dialect.GEPHI)
        || hasDirections(parts)
        || hasOnlyCaptions(parts, notices)) {
      return parts.stream().map(Conventions::asGephis).toList();
    } else if (parts.stream()
        .anyMatch(part -> part.header().kind() == Kind.EDGE && labelInName(part) != null)) {
      return parts.stream()
          .map(part -> part.with(part.header().withLabel(labelInName(part))))
          .toList();
    }
    return parts;
  }

  /**
   * Films are DIRECTED too, so that word counts only as Gephi spells it, and with no other type.
   */
  private static boolean hasDirections(List<Part> parts) {
    boolean sure = false;
    for (Part part : edges(parts)) {
      List<String> types = part.heading().values(part.heading().indexOf("type"));
      if (!types.stream().allMatch(DIRECTION.asMatchPredicate())) {
        return false;
      }
      sure |=
          types.stream().anyMatch("undirected"::equalsIgnoreCase)
              || (types.contains("Directed") && part.heading().row().fields().contains("Type"));
    }
    return sure;
  }

  private static List<Part> edges(List<Part> parts) {
    return parts.stream().filter(part -> part.header().kind() == Kind.EDGE).toList();
  }

  /**
   * Where edges have no types, Gephi's spelling, with hardly a label that comes twice, is enough.
   */
  private static boolean hasOnlyCaptions(List<Part> parts, List<String> notices) {
    if (edges(parts).stream()
        .anyMatch(
            part -> !part.heading().values(part.header().indexOf(Header.Role.LABEL)).isEmpty())) {
      return false;
    }
    for (Part part : parts) {
      Heading heading = part.heading();
      List<String> labels = heading.values(heading.indexOf("label"));
      if (part.header().kind() == Kind.VERTEX
          && heading.row().fields().containsAll(List.of("Id", "Label"))
          && labels.size() > 1
          && 10 * Set.copyOf(labels).size() >= 9 * labels.size()) {
        notices.add(
            "As for Gephi, `Label` in "
                + part.input().name()
                + " is read as a property. For labels, call it `:LABEL`.");
        return true;
      }
    }
    return false;
  }

  private static Part asGephis(Part part) {
    return part.header().dialect() != Header.Dialect.PLAIN
        ? part
        : part.with(
            requireNonNull(
                Header.of(part.heading().row().fields(), part.table().expected(), true)));
  }

  /**
   * LSQB has {@code Person.csv} with {@code id:ID(Person)}, and {@code Person_knows_Person.csv}.
   */
  private static @Nullable String labelInName(Part part) {
    Header header = part.header();
    if (!header.neo4j() || header.indexOf(Header.Role.LABEL) >= 0) {
      return null;
    }
    String name = SUFFIX.matcher(part.table().path().getName()).replaceFirst("");
    if (header.kind() == Kind.VERTEX) {
      return isSpace(name, header, Header.Role.ID) ? name : null;
    }
    Matcher edges = LSQB_EDGES.matcher(name);
    return edges.matches()
            && isSpace(edges.group(1), header, Header.Role.SOURCE)
            && isSpace(edges.group(3), header, Header.Role.TARGET)
        ? edges.group(2)
        : null;
  }

  private static boolean isSpace(String name, Header header, Header.Role role) {
    return header.indexOf(role) >= 0
        && header.columns().get(header.indexOf(role)).space().equalsIgnoreCase(name);
  }
}
