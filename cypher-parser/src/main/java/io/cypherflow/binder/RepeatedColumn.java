package io.cypherflow.binder;

import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.SyntaxTrees;
import java.util.Objects;

/**
 * A column of {@code WITH} or {@code RETURN}, whose expression the clause's {@code ORDER BY} or
 * {@code WHERE} may write again and then means the column.
 *
 * @param written the scope that the expression was first written in
 */
record RepeatedColumn(Syntax syntax, Scope written, Variable variable, boolean aggregates) {
  /** Whether this is the column's expression, and its names still mean what they did. */
  boolean isRepeatedBy(Syntax other, Scope scope) {
    return SyntaxTrees.same(syntax, other)
        && !SyntaxTrees.contains(
            syntax,
            part ->
                part instanceof Syntax.Name name
                    && !Objects.equals(written.find(name.name()), scope.find(name.name())));
  }
}
