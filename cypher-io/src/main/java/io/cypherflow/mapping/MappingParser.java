package io.cypherflow.mapping;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.WritableToken;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.jspecify.annotations.Nullable;

/** Reads {@code CREATE PROPERTY GRAPH}, by the grammar {@code PropertyGraph.g4}. */
record MappingParser(MappingText source) {
  private static final int MAX_TOKENS = 200_000;

  static Mapping parse(MappingText source) {
    return new MappingParser(source).statement();
  }

  private Mapping statement() {
    PropertyGraphParser parser =
        new PropertyGraphParser(new CommonTokenStream(new ListTokenSource(tokens())));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    try {
      PropertyGraphParser.StatementContext tree = parser.statement();
      return new Mapping(
          tree.vertices.stream().map(this::table).toList(),
          tree.edges.stream().map(this::table).toList());
    } catch (ParseCancellationException e) {
      throw unexpected((RecognitionException) requireNonNull(e.getCause()));
    }
  }

  private List<Token> tokens() {
    Map<String, Integer> keywords = new HashMap<>();
    for (int type = PropertyGraphParser.ALL; type <= PropertyGraphParser.VERTEX; type++) {
      keywords.put(PropertyGraphParser.VOCABULARY.getSymbolicName(type), type);
    }
    PropertyGraphLexer lexer = new PropertyGraphLexer(CharStreams.fromString(source.text()));
    List<Token> tokens = new ArrayList<>();
    for (Token token = lexer.nextToken(); token.getType() != Token.EOF; token = lexer.nextToken()) {
      if (tokens.size() == MAX_TOKENS) {
        throw source.error(
            token.getStartIndex(),
            "A mapping can have at most " + Limits.text(MAX_TOKENS) + " words.");
      }
      ((WritableToken) token)
          .setType(
              keywords.getOrDefault(token.getText().toUpperCase(Locale.ROOT), token.getType()));
      tokens.add(token);
    }
    return tokens;
  }

  private CypherException unexpected(RecognitionException failure) {
    Token token = failure.getOffendingToken();
    int at = Math.max(0, token.getStartIndex());
    if (token.getType() == PropertyGraphParser.UNCLOSED) {
      return source.error(
          at,
          "This " + (token.getText().length() == 1 ? "quote" : "comment") + " is never closed.");
    }
    String found =
        token.getType() == Token.EOF ? "the end" : "`" + Errors.shorten(token.getText(), 40) + "`";
    return source.error(at, "Expected " + expected(failure) + ", but found " + found + ".");
  }

  private static String expected(RecognitionException failure) {
    IntervalSet types = failure.getExpectedTokens();
    if (types.contains(PropertyGraphParser.WORD)) {
      return types.contains(PropertyGraphParser.STRING) ? "a table's path in quotes" : "a name";
    } else if (types.contains(PropertyGraphParser.CREATE)
        || types.contains(PropertyGraphParser.PROPERTY)) {
      return "`CREATE PROPERTY GRAPH` (other SQL, such as a database's dump, is not read: export its tables, and run `cypherflow map` on their folder)";
    } else if (failure.getCtx() instanceof PropertyGraphParser.PropertiesContext list
        && !list.renaming().isEmpty()) {
      return "`AS`, `,` or `)` (a property is a column, and no expression)";
    } else if (failure instanceof NoViableAltException
        && failure.getCtx() instanceof PropertyGraphParser.TableContext) {
      return "`SOURCE KEY`";
    }
    return types.toList().stream()
        .map(
            type ->
                type == Token.EOF
                    ? "the end"
                    : "`"
                        + PropertyGraphParser.VOCABULARY.getDisplayName(type).replace("'", "")
                        + "`")
        .collect(Collectors.joining(" or "));
  }

  private Mapping.Word word(ParserRuleContext rule) {
    Token token = rule.getStart();
    String text = token.getText();
    boolean quoted =
        token.getType() == PropertyGraphParser.STRING
            || token.getType() == PropertyGraphParser.QUOTED;
    if (quoted && text.length() == 2) {
      throw source.error(token.getStartIndex(), "A name or a path cannot be empty.");
    }
    String quote = text.substring(0, 1);
    return new Mapping.Word(
        quoted ? text.substring(1, text.length() - 1).replace(quote + quote, quote) : text,
        quoted,
        token.getStartIndex());
  }

  private List<Mapping.Word> words(PropertyGraphParser.@Nullable ColumnsContext columns) {
    return columns == null ? List.of() : columns.name().stream().map(this::word).toList();
  }

  private Mapping.ElementTable table(PropertyGraphParser.TableContext table) {
    Mapping.Word location = word(table.location());
    Mapping.Word alias = table.alias == null ? stem(location) : word(table.alias);
    List<Mapping.Word> labels = new ArrayList<>();
    List<Mapping.PropertyList> properties = new ArrayList<>();
    for (PropertyGraphParser.LabelContext label : table.label()) {
      labels.add(label.name() == null ? alias : word(label.name()));
      if (label.properties() != null || table.properties() == null) {
        properties.add(properties(label.properties()));
      }
    }
    if (table.ofEdges && labels.size() > 1) {
      throw source.error(labels.get(1), "An edge has one type, so its table takes one label.");
    } else if (table.properties() != null || properties.isEmpty()) {
      properties.add(properties(table.properties()));
    }
    return new Mapping.ElementTable(
        location,
        alias,
        table.header == null ? null : words(table.header),
        words(table.key),
        table.DISTINCT() != null,
        table.reference().stream()
            .map(
                it ->
                    new Mapping.Reference(words(it.own), word(it.location()), words(it.referenced)))
            .toList(),
        labels.isEmpty() ? List.of(alias) : labels,
        properties);
  }

  /** The last name in a path that is neither a glob nor a partition, without its suffixes. */
  private Mapping.Word stem(Mapping.Word location) {
    String stem = "";
    for (String name : location.text().split("/", -1)) {
      stem = name.matches("(?s)[^.*?\\[{=]+(\\..*)?") ? name.replaceFirst("(?s)\\..*", "") : stem;
    }
    if (stem.isEmpty()) {
      throw source.error(location, "This table needs a name. Add `AS name`.");
    }
    return new Mapping.Word(stem, false, location.offset());
  }

  private Mapping.PropertyList properties(PropertyGraphParser.@Nullable PropertiesContext list) {
    return list == null
        ? Mapping.PropertyList.ALL
        : new Mapping.PropertyList(
            list.NO() == null && list.renaming().isEmpty(),
            words(list.columns()),
            list.renaming().stream()
                .map(
                    it ->
                        new Mapping.Renaming(word(it.name(0)), word(it.name(it.name().size() - 1))))
                .toList());
  }
}
