package io.cypherflow.syntax;

import io.cypherflow.grammar.CypherLexer;
import io.cypherflow.grammar.CypherParser;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;

/** Gives keywords their token types, in any case. This keeps the generated lexer small. */
final class KeywordLexer extends CypherLexer {
  private static final Map<String, Integer> KEYWORDS = keywords();

  KeywordLexer(String text) {
    super(CharStreams.fromString(text));
  }

  private static Map<String, Integer> keywords() {
    Map<String, Integer> types = new HashMap<>();
    for (int type = CypherParser.ALL; type <= CypherParser.XOR; type++) {
      // ANTLR keeps the name SKIP for itself.
      types.put(CypherParser.VOCABULARY.getSymbolicName(type).replace("_", ""), type);
    }
    return types;
  }

  @Override
  public Token emit() {
    if (getType() == NAME) {
      setType(KEYWORDS.getOrDefault(getText().toUpperCase(Locale.ROOT), NAME));
    }
    return super.emit();
  }
}
