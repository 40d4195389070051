package io.cypherflow.syntax;

import io.cypherflow.grammar.CypherParser;
import io.cypherflow.values.Errors;
import io.cypherflow.values.TypePattern;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's tree of a type into its pattern. */
record TypeReader(QueryText text) {
  TypePattern read(CypherParser.TypeContext tree) {
    List<TypePattern> parts = tree.typePart().stream().map(this::part).toList();
    if (parts.stream()
            .filter(part -> !part.options().isEmpty())
            .map(TypePattern::nullable)
            .distinct()
            .count()
        > 1) {
      throw text.syntaxError(Tokens.at(tree), "All types of a union must be NOT NULL, or none");
    }
    return parts.stream().reduce(TypePattern::or).orElseThrow();
  }

  private TypePattern part(CypherParser.TypePartContext tree) {
    String words =
        tree.NULL() != null
            ? "NULL"
            : tree.words.stream()
                    .map(word -> word.getText().toUpperCase(Locale.ROOT))
                    .collect(Collectors.joining(" "))
                + (tree.WITH() == null ? "" : " WITH TIME ZONE");
    TypePattern type =
        tree.type() == null
            ? named(words)
            : isList(words)
                ? read(tree.type()).inList()
                : words.matches("ANY( VALUE)?") ? read(tree.type()) : null;
    for (CypherParser.TypeSuffixContext suffix : tree.typeSuffix()) {
      if (type != null && !suffix.getText().equals("?")) {
        type =
            suffix.NAME() == null
                ? type.notNull()
                : isList(suffix.getText()) ? type.inList() : null;
      }
    }
    if (type == null) {
      throw text.syntaxError(
          Tokens.at(tree), "There is no type `" + Errors.shorten(Tokens.verbatim(tree), 60) + "`");
    }
    return type;
  }

  /** {@code INTEGER LIST} is a list of them. */
  private static @Nullable TypePattern named(String words) {
    int last = words.lastIndexOf(' ');
    if (last < 0 || !isList(words.substring(last + 1))) {
      return TypePattern.named(words);
    }
    TypePattern item = words.length() > 500 ? null : named(words.substring(0, last));
    return item == null ? null : item.inList();
  }

  private static boolean isList(String word) {
    return word.matches("(?i)LIST|ARRAY");
  }
}
