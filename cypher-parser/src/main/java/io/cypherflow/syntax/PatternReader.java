package io.cypherflow.syntax;

import static io.cypherflow.syntax.Tokens.at;

import io.cypherflow.grammar.CypherParser;
import io.cypherflow.grammar.CypherParser.AllLabelsContext;
import io.cypherflow.grammar.CypherParser.ChainContext;
import io.cypherflow.grammar.CypherParser.EdgeContext;
import io.cypherflow.grammar.CypherParser.LabelContext;
import io.cypherflow.grammar.CypherParser.LabelsContext;
import io.cypherflow.grammar.CypherParser.LengthContext;
import io.cypherflow.grammar.CypherParser.MapContext;
import io.cypherflow.grammar.CypherParser.ParameterContext;
import io.cypherflow.grammar.CypherParser.PathContext;
import io.cypherflow.grammar.CypherParser.PathPartContext;
import io.cypherflow.grammar.CypherParser.PatternContext;
import io.cypherflow.grammar.CypherParser.QuantifierContext;
import io.cypherflow.grammar.CypherParser.ShortestPathContext;
import io.cypherflow.grammar.CypherParser.VariableContext;
import io.cypherflow.grammar.CypherParser.VertexContext;
import io.cypherflow.grammar.CypherParser.WhereContext;
import io.cypherflow.syntax.PathPattern.Bounds;
import io.cypherflow.syntax.PathPattern.Direction;
import io.cypherflow.syntax.PathPattern.Filler;
import io.cypherflow.syntax.PathPattern.Link;
import io.cypherflow.syntax.PathPattern.Quantified;
import io.cypherflow.syntax.PathPattern.Search;
import io.cypherflow.syntax.PathPattern.SingleEdge;
import io.cypherflow.syntax.PathPattern.VariableLength;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's tree of a pattern into the syntax tree. */
final class PatternReader {
  private final QueryText text;
  private final ExpressionReader expressions;

  PatternReader(QueryText text) {
    this.text = text;
    this.expressions = new ExpressionReader(text);
  }

  List<PathPattern> read(PatternContext tree) {
    return tree.path().stream()
        .map(it -> it.read != null ? (PathPattern) it.read : path(it))
        .toList();
  }

  PathPattern path(PathContext tree) {
    Syntax.Name name = tree.variable() == null ? null : Tokens.variable(tree.variable());
    if (tree.shortestPath() != null) {
      return shortestPath(name, tree.shortestPath());
    }
    List<Filler> vertices = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    List<PathPattern.Bracket> brackets = new ArrayList<>();
    addParts(tree, vertices, links, brackets);
    return new PathPattern(
        at(tree), name, Search.EVERY, vertices, links, selection(tree.pathSelector()), brackets);
  }

  private void addParts(
      PathContext tree,
      List<Filler> vertices,
      List<Link> links,
      List<PathPattern.Bracket> brackets) {
    for (PathPartContext part : tree.pathPart()) {
      boolean endsInVertex = vertices.size() > links.size();
      if (part.chain() != null) {
        if (!endsInVertex) {
          vertices.add(anonymous(part));
        }
        links.add(
            new Quantified(
                chain(null, part.chain()),
                expressions.where(part.where()),
                bounds(part.quantifier(0))));
      } else if (endsInVertex) {
        throw text.syntaxError(at(part), "Expected an edge or a comma before this vertex");
      } else if (part.inner == null) {
        addChain(part, vertices, links);
      } else if (part.inner.shortestPath() != null || part.inner.pathSelector() != null) {
        throw text.syntaxError(at(part.inner), "A shortest path cannot be a part of another path");
      } else {
        int first = links.size();
        addParts(part.inner, vertices, links, brackets);
        brackets.add(
            new PathPattern.Bracket(
                part.inner.variable() == null ? null : Tokens.variable(part.inner.variable()),
                first,
                links.size(),
                expressions.where(part.where())));
      }
    }
    if (vertices.size() == links.size()) {
      vertices.add(anonymous(tree));
    }
  }

  private PathPattern.@Nullable Choice selection(CypherParser.@Nullable PathSelectorContext tree) {
    if (tree == null) {
      return null;
    }
    String words =
        tree.NAME().stream()
            .map(word -> word.getText().toUpperCase(Locale.ROOT) + " ")
            .collect(Collectors.joining());
    boolean groups = words.contains("GROUP");
    boolean counted = tree.SHORTEST() != null && tree.ALL() == null && tree.ANY() == null;
    long count =
        tree.INTEGER() == null ? 1 : Tokens.integer(tree.INTEGER().getSymbol(), false, text);
    if (!words.matches(counted ? "(PATHS? )?(GROUPS? )?" : "(PATHS? )?")
        || count < 1
        || (counted && !groups && tree.INTEGER() == null)) {
      throw text.syntaxError(
          at(tree),
          "Expected ALL, ANY, ANY k, ALL SHORTEST, ANY SHORTEST, SHORTEST k or SHORTEST k GROUPS, with a k of 1 or more");
    }
    return tree.ALL() != null && tree.SHORTEST() == null
        ? null
        : new PathPattern.Choice(count, groups || tree.ALL() != null);
  }

  PathPattern shortestPath(Syntax.@Nullable Name name, ShortestPathContext tree) {
    PathPattern path = chain(name, tree.chain());
    Search search = tree.SHORTESTPATH() != null ? Search.SHORTEST : Search.ALL_SHORTEST;
    return new PathPattern(at(tree), name, search, path.vertices(), path.links());
  }

  PathPattern chain(Syntax.@Nullable Name name, ChainContext tree) {
    List<Filler> vertices = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    addChain(tree, vertices, links);
    return new PathPattern(at(tree), name, Search.EVERY, vertices, links);
  }

  private void addChain(ParserRuleContext chain, List<Filler> vertices, List<Link> links) {
    for (ParseTree child : chain.children) {
      if (child instanceof VertexContext vertex) {
        vertices.add(filler(vertex));
      } else if (child instanceof EdgeContext edge) {
        links.add(edge(edge));
      } else if (child instanceof QuantifierContext quantifier) {
        List<Filler> ends = List.of(anonymous(quantifier), anonymous(quantifier));
        List<Link> edge = List.of(links.remove(links.size() - 1));
        links.add(
            new Quantified(
                new PathPattern(at(quantifier), null, Search.EVERY, ends, edge),
                null,
                bounds(quantifier)));
      }
    }
  }

  private Link edge(EdgeContext tree) {
    Direction direction =
        (tree.into == null) == (tree.out == null)
            ? Direction.EITHER
            : tree.out != null ? Direction.RIGHT : Direction.LEFT;
    SingleEdge edge = new SingleEdge(filler(tree), direction);
    LengthContext length = tree.length();
    if (length == null) {
      return edge;
    }
    Token max = length.dots == null ? length.min : length.max;
    return new VariableLength(edge, new Bounds(bound(length.min, 1), bound(max, Bounds.UNBOUNDED)));
  }

  private Bounds bounds(QuantifierContext tree) {
    Token max = tree.comma == null ? tree.min : tree.max;
    return new Bounds(bound(tree.min, tree.plus == null ? 0 : 1), bound(max, Bounds.UNBOUNDED));
  }

  private int bound(@Nullable Token number, int otherwise) {
    return number == null
        ? otherwise
        : (int) Math.min(Tokens.integer(number, false, text), Bounds.UNBOUNDED);
  }

  Filler filler(ParserRuleContext tree) {
    VariableContext variable = tree.getRuleContext(VariableContext.class, 0);
    LabelsContext labels = tree.getRuleContext(LabelsContext.class, 0);
    MapContext map = tree.getRuleContext(MapContext.class, 0);
    ParameterContext parameter = tree.getRuleContext(ParameterContext.class, 0);
    return new Filler(
        at(tree),
        variable == null ? null : Tokens.variable(variable),
        labels == null ? Labels.any() : labels(labels),
        map != null
            ? expressions.map(map)
            : parameter != null ? ExpressionReader.parameter(parameter) : null,
        expressions.where(tree.getRuleContext(WhereContext.class, 0)));
  }

  private static Filler anonymous(ParserRuleContext near) {
    return new Filler(at(near), null, Labels.any(), null, null);
  }

  Labels labels(LabelsContext tree) {
    List<Labels> options = new ArrayList<>();
    for (AllLabelsContext all : tree.allLabels()) {
      List<Labels> parts = all.label().stream().map(this::label).toList();
      options.add(parts.size() == 1 ? parts.get(0) : new Labels.AllOf(parts));
    }
    return options.size() == 1 ? options.get(0) : new Labels.OneOf(options);
  }

  private Labels label(LabelContext tree) {
    CypherParser.LabelNameContext name = tree.labelName();
    if (name != null) {
      return name.name() != null
          ? new Labels.Named(Tokens.name(name.name()))
          : new Labels.Dynamic(expressions.read(name.expression()), name.ANY() != null);
    } else if (tree.label() != null) {
      return new Labels.Not(label(tree.label()));
    }
    return tree.wildcard != null ? new Labels.Wildcard() : labels(tree.labels());
  }
}
