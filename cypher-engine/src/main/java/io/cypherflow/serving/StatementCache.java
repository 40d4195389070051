package io.cypherflow.serving;

import io.cypherflow.engine.Engine;
import io.cypherflow.engine.UnknownNames;
import io.cypherflow.scan.Schema;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.SyntaxTrees;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The short statements that clients have sent lately, since a service sends the same few again and
 * again.
 */
final class StatementCache {
  private static final int MAX_ENTRIES = 256;
  private static final int MAX_LENGTH = 2000;

  private final Map<String, Entry> entries = new ConcurrentHashMap<>();

  /** A statement, with its warnings for the schema that it has last run on. */
  static final class Entry {
    private record Checked(Schema schema, List<UnknownNames.Warning> warnings) {}

    final Statement statement;
    private volatile @Nullable Checked last;

    private Entry(String text) {
      statement = Parser.statement(text);
    }

    @SuppressWarnings("ReferenceEquality") // Each version has one schema, which may be large.
    List<UnknownNames.Warning> warnings(Engine engine, Schema schema) {
      Checked known = last;
      if (known != null && known.schema == schema) {
        return known.warnings;
      }
      List<UnknownNames.Warning> warnings = UnknownNames.in(statement, engine, schema);
      // A dynamic label may come from a parameter.
      if (!SyntaxTrees.contains(statement.query(), Labels.Dynamic.class::isInstance)) {
        last = new Checked(schema, warnings);
      }
      return warnings;
    }
  }

  Entry get(String text) {
    Entry entry = entries.get(text);
    if (entry == null) {
      entry = new Entry(text);
      if (entries.size() >= MAX_ENTRIES) {
        entries.clear();
      }
      if (text.length() <= MAX_LENGTH) {
        entries.put(text, entry);
      }
    }
    return entry;
  }
}
