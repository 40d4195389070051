package io.cypherflow.route;

import static java.util.Objects.requireNonNull;

import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Move.Send.Address;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Splits a traversal into fragments, one for each task that a match passes through.
 *
 * <p>In the partitioned form, a vertex's adjacency lists, its properties and those of its outgoing
 * edges are read only by the task that owns it. So a fragment ends where the traversal needs
 * another vertex's data, and sends on only the values that later fragments read.
 *
 * <pre>
 * Start a, Follow (a)-->(b), Emit [a.x, b.x]
 * becomes   Start a, Follow (a)-->(b), Send [b, a.x] to b   |   Receive, Emit [a.x, b.x]
 * </pre>
 */
final class PlanFragments {
  private final Layout input;
  private final boolean partitioned;
  private final int tasks;
  private final List<Fragment> fragments = new ArrayList<>();

  /** For each directed edge, its source. */
  private final Map<Variable, Variable> sources = new HashMap<>();

  private static final class Fragment {
    final Address address;
    final @Nullable Variable to;
    final List<Move> moves = new ArrayList<>();
    @Nullable Variable home;

    /** The elements whose values it can read. */
    final Set<Variable> atHome = new HashSet<>();

    Fragment(Address address, @Nullable Variable to) {
      this.address = address;
      this.to = to;
      home = address == Address.OWNER ? to : null;
    }
  }

  PlanFragments(Layout input, StoreForm form, int tasks) {
    this.input = input;
    this.partitioned = form.isPartitioned();
    this.tasks = tasks;
  }

  /** Takes the index of the move before which rows are dealt out to all tasks, or -1. */
  List<List<Move>> cut(List<Move> moves, int spread, Move.Emit emit) {
    fragments.add(new Fragment(Address.ANY, null));
    for (int i = 0; i < moves.size(); i++) {
      if (i == spread) {
        fragments.add(new Fragment(Address.ANY, null));
      }
      add(moves.get(i));
    }
    visitHomesOf(emit);
    Deque<List<Move>> finished = new ArrayDeque<>();
    Move exit = emit;
    for (int i = fragments.size() - 1; i >= 0; i--) {
      Fragment fragment = fragments.get(i);
      List<Move> own =
          new ArrayList<>(FactorizedCount.arrange(withAway(fragment, exit), exit, this::numbersOf));
      if (i > 0) {
        Move.ExchangePayload payload = payload(own, fragment.atHome);
        own.add(0, new Move.Receive(payload));
        exit = new Move.Send(fragment.address, fragment.to, payload, tasks);
      }
      finished.push(own);
    }
    return List.copyOf(finished);
  }

  private Fragment current() {
    return fragments.get(fragments.size() - 1);
  }

  private void add(Move move) {
    visitHomesOf(move);
    if (partitioned && move instanceof Move.Locate locate) {
      fragments.add(new Fragment(Address.DIRECTORY, locate.vertex()));
    } else if (partitioned && move.home() != null && !move.home().equals(current().home)) {
      travelTo(requireNonNull(move.home()));
    } else if (move instanceof Move.Start start) {
      current().home = start.vertex();
    }
    noteSources(move);
    current().moves.add(move);
    noteWhatIsAtHome();
    if (walksAway(current())) {
      // The paths end in any task, where no later move could stay.
      travelTo(((Move.Walk) move).varLength().to());
    }
  }

  private boolean walksAway(Fragment fragment) {
    return partitioned
        && !fragment.moves.isEmpty()
        && fragment.moves.get(fragment.moves.size() - 1) instanceof Move.Walk;
  }

  private void noteSources(Move move) {
    if (move instanceof Move.Follow follow && follow.hop().edge().directed()) {
      sources.put(follow.hop().edge().edge(), follow.hop().edge().source());
    } else if (move instanceof Move.Nested nested) {
      nested.moves().forEach(this::noteSources);
    }
  }

  private void travelTo(Variable element) {
    fragments.add(new Fragment(Address.OWNER, element));
    noteWhatIsAtHome();
  }

  private void noteWhatIsAtHome() {
    Fragment fragment = current();
    if (fragment.home != null) {
      fragment.atHome.add(fragment.home);
      sources.keySet().stream()
          .filter(edge -> Objects.equals(sources.get(edge), fragment.home))
          .forEach(fragment.atHome::add);
    }
  }

  /** Whether a column can only be read where its element is at home. The catalog has the labels. */
  private boolean isStored(Column column) {
    return partitioned
        && !input.has(column)
        && !(column instanceof Attribute attribute
            && (attribute.field().isOfLabel() || attribute.field() instanceof Field.StoreNumber));
  }

  private void visitHomesOf(Move move) {
    for (Column column : move.reads()) {
      Variable element = column.variable();
      if (isStored(column)
          && fragments.stream().noneMatch(fragment -> fragment.atHome.contains(element))) {
        travelTo(sources.getOrDefault(element, element));
      }
    }
  }

  /** The variables whose numbers a move needs, also for the values that it reads from the store. */
  private Set<Variable> numbersOf(Move move) {
    Set<Variable> used = new LinkedHashSet<>(move.uses());
    move.reads().stream()
        .filter(column -> !input.has(column))
        .forEach(column -> used.add(column.variable()));
    return used;
  }

  /** Tells a path that may reach another task's vertices what to take there. */
  private List<Move> withAway(Fragment fragment, Move exit) {
    List<Move> moves = new ArrayList<>(fragment.moves);
    if (walksAway(fragment)) {
      Move.Walk walk = (Move.Walk) moves.remove(moves.size() - 1);
      VarLengthEdge varLength = walk.varLength();
      Move resumed =
          new Move.Walk(varLength, walk.closes(), walk.toLabels(), walk.budget(), null, true);
      Move.Send away =
          new Move.Send(
              Address.OWNER, varLength.path(), payload(List.of(resumed, exit), Set.of()), tasks);
      moves.add(
          new Move.Walk(varLength, walk.closes(), walk.toLabels(), walk.budget(), away, false));
    }
    return moves;
  }

  /** What some moves need of those before them, if they run where these elements are at home. */
  private Move.ExchangePayload payload(List<Move> moves, Set<Variable> atHome) {
    Set<Variable> numbered = new LinkedHashSet<>();
    Set<Column> values = new LinkedHashSet<>();
    Set<Variable> own = new HashSet<>();
    boolean withRow = false;
    for (Move move : moves) {
      List<Move> parts =
          move instanceof Move.Walk walk && walk.away() != null
              ? List.of(move, walk.away())
              : List.of(move);
      for (Move part : parts) {
        part.uses().stream().filter(it -> !own.contains(it)).forEach(numbered::add);
        withRow |= part instanceof Move.Send send && send.payload().withRow();
        for (Column column : part.reads()) {
          if (input.has(column)) {
            withRow = true;
          } else if (isStored(column)
              && !own.contains(column.variable())
              && !atHome.contains(column.variable())) {
            values.add(column);
          } else if (!own.contains(column.variable())) {
            numbered.add(column.variable());
          }
        }
        own.addAll(part.binds());
      }
    }
    return new Move.ExchangePayload(List.copyOf(numbered), List.copyOf(values), withRow);
  }
}
