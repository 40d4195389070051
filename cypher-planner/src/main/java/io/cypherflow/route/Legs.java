package io.cypherflow.route;

import static java.util.Objects.requireNonNull;

import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Move.Send.Address;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.plan.Stretch;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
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
 * Cuts a line of moves into the legs that one task each runs. In the partitioned form a leg stays
 * at one vertex: its lists, its attributes and those of its outgoing edges are at home there. A
 * value is read at home and carried for as long as it is needed.
 *
 * <pre>
 * Start a, Follow (a)-->(b), Emit [a.x, b.x]
 * becomes   Start a, Follow (a)-->(b), Send [b, a.x] to b   |   Receive, Emit [a.x, b.x]
 * </pre>
 */
final class Legs {
  private final Layout input;
  private final boolean partitioned;
  private final int tasks;
  private final List<Leg> legs = new ArrayList<>();

  /** For each directed edge, its source. */
  private final Map<Variable, Variable> sources = new HashMap<>();

  private static final class Leg {
    final Address address;
    final @Nullable Variable to;
    final List<Move> moves = new ArrayList<>();
    @Nullable Variable home;

    /** The elements whose values it can read. */
    final Set<Variable> atHome = new HashSet<>();

    Leg(Address address, @Nullable Variable to) {
      this.address = address;
      this.to = to;
      home = address == Address.OWNER ? to : null;
    }
  }

  Legs(Layout input, StoreForm form, int tasks) {
    this.input = input;
    this.partitioned = form == StoreForm.PARTITIONED;
    this.tasks = tasks;
  }

  /** Takes the index of the move before which rows are dealt out to all tasks, or -1. */
  List<List<Move>> cut(List<Move> moves, int spread, Move.Emit emit) {
    legs.add(new Leg(Address.ANY, null));
    for (int i = 0; i < moves.size(); i++) {
      if (i == spread) {
        legs.add(new Leg(Address.ANY, null));
      }
      add(moves.get(i));
    }
    visitHomesOf(emit);
    Deque<List<Move>> finished = new ArrayDeque<>();
    Move exit = emit;
    for (int i = legs.size() - 1; i >= 0; i--) {
      Leg leg = legs.get(i);
      List<Move> own = new ArrayList<>(Folding.arrange(withAway(leg, exit), exit, this::numbersOf));
      if (i > 0) {
        Move.Cargo cargo = cargo(own, leg.atHome);
        own.add(0, new Move.Receive(cargo));
        exit = new Move.Send(leg.address, leg.to, cargo, tasks);
      }
      finished.push(own);
    }
    return List.copyOf(finished);
  }

  private Leg current() {
    return legs.get(legs.size() - 1);
  }

  private void add(Move move) {
    visitHomesOf(move);
    if (partitioned && move instanceof Move.Locate locate) {
      legs.add(new Leg(Address.DIRECTORY, locate.vertex()));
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
      travelTo(((Move.Walk) move).stretch().to());
    }
  }

  private boolean walksAway(Leg leg) {
    return partitioned
        && !leg.moves.isEmpty()
        && leg.moves.get(leg.moves.size() - 1) instanceof Move.Walk;
  }

  private void noteSources(Move move) {
    if (move instanceof Move.Follow follow && follow.hop().edge().directed()) {
      sources.put(follow.hop().edge().edge(), follow.hop().edge().source());
    } else if (move instanceof Move.Nested nested) {
      nested.moves().forEach(this::noteSources);
    }
  }

  private void travelTo(Variable element) {
    legs.add(new Leg(Address.OWNER, element));
    noteWhatIsAtHome();
  }

  private void noteWhatIsAtHome() {
    Leg leg = current();
    if (leg.home != null) {
      leg.atHome.add(leg.home);
      sources.keySet().stream()
          .filter(edge -> Objects.equals(sources.get(edge), leg.home))
          .forEach(leg.atHome::add);
    }
  }

  /** Whether a column can only be read where its element is at home. The catalog has the labels. */
  private boolean isStored(Column column) {
    return partitioned
        && !input.has(column)
        && !(column instanceof Attribute attribute && attribute.field().isOfLabel());
  }

  private void visitHomesOf(Move move) {
    for (Column column : move.reads()) {
      Variable element = column.variable();
      if (isStored(column) && legs.stream().noneMatch(leg -> leg.atHome.contains(element))) {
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
  private List<Move> withAway(Leg leg, Move exit) {
    List<Move> moves = new ArrayList<>(leg.moves);
    if (walksAway(leg)) {
      Move.Walk walk = (Move.Walk) moves.remove(moves.size() - 1);
      Stretch stretch = walk.stretch();
      Move resumed =
          new Move.Walk(stretch, walk.closes(), walk.toLabels(), walk.budget(), null, true);
      Move.Send away =
          new Move.Send(
              Address.OWNER, stretch.path(), cargo(List.of(resumed, exit), Set.of()), tasks);
      moves.add(new Move.Walk(stretch, walk.closes(), walk.toLabels(), walk.budget(), away, false));
    }
    return moves;
  }

  /** What some moves need of those before them, if they run where these elements are at home. */
  private Move.Cargo cargo(List<Move> moves, Set<Variable> atHome) {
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
        withRow |= part instanceof Move.Send send && send.cargo().withRow();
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
    return new Move.Cargo(List.copyOf(numbered), List.copyOf(values), withRow);
  }
}
