package io.cypherflow.epgm;

import io.cypherflow.ElementId;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.Tally;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.functions.RichCoGroupFunction;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMVertex;

/**
 * Computes a graph's statistics in one job. Elements are tallied as they are read. Edges then meet
 * their sources and their targets, which gives the label triples and exact degrees.
 */
public final class Census {
  private final String name = "statistics-" + UUID.randomUUID();

  /** Adds the job's sink. */
  public void take(DataSet<EPGMVertex> vertices, DataSet<EPGMEdge> edges) {
    DataSet<Link> labels = vertices.map(new CountElements<>(name)).name("Count vertices");
    DataSet<Link> links = edges.map(new CountElements<>(name)).name("Count edges");
    DataSet<Link> byTarget =
        labels
            .coGroup(links)
            .where("high", "low")
            .equalTo("high", "low")
            .with(new MeetEdges(name, true))
            .name("Meet sources");
    labels
        .coGroup(byTarget)
        .where("high", "low")
        .equalTo("high", "low")
        .with(new MeetEdges(name, false))
        .name("Meet targets")
        .output(new DiscardingOutputFormat<>());
  }

  public GraphStatistics result(JobExecutionResult job) {
    List<Tally> parts = job.getAccumulatorResult(name);
    return parts.stream().reduce(new Tally(), Tally::merge).finish();
  }

  /** A vertex, or an edge at one of its ends. Ids are numbers, as Gradoop's own hash badly. */
  public static final class Link {
    public long high;
    public int low;
    public long otherHigh;
    public int otherLow;
    public String label = "";
    public String otherLabel = "";

    static Link of(ElementId at, ElementId other, String label, String otherLabel) {
      Link link = new Link();
      link.high = at.high();
      link.low = at.low();
      link.otherHigh = other.high();
      link.otherLow = other.low();
      link.label = label;
      link.otherLabel = otherLabel;
      return link;
    }
  }

  private static void report(RuntimeContext task, String name, Tally tally) {
    if (task.<Tally, ArrayList<Tally>>getAccumulator(name) == null) {
      task.addAccumulator(name, new ListAccumulator<Tally>());
    }
    task.<Tally, ArrayList<Tally>>getAccumulator(name).add(tally);
  }

  private static final class CountElements<E extends EPGMElement> extends RichMapFunction<E, Link> {
    private static final long serialVersionUID = 1;

    private final String name;
    private final Tally tally = new Tally();

    CountElements(String name) {
      this.name = name;
    }

    @Override
    public Link map(E element) {
      tally.addElement(
          element instanceof EPGMEdge ? Kind.EDGE : Kind.VERTEX,
          GradoopValues.id(element.getId()),
          element.getLabel(),
          EpgmProperties.all(element.getProperties()));
      GradoopId at = element instanceof EPGMEdge edge ? edge.getSourceId() : element.getId();
      GradoopId other = element instanceof EPGMEdge edge ? edge.getTargetId() : at;
      return Link.of(GradoopValues.id(at), GradoopValues.id(other), element.getLabel(), "");
    }

    @Override
    public void close() {
      report(getRuntimeContext(), name, tally);
    }
  }

  private static final class MeetEdges extends RichCoGroupFunction<Link, Link, Link> {
    private static final long serialVersionUID = 1;

    private final String name;
    private final boolean atSource;
    private final Tally tally = new Tally();

    MeetEdges(String name, boolean atSource) {
      this.name = name;
      this.atSource = atSource;
    }

    @Override
    public void coGroup(Iterable<Link> vertices, Iterable<Link> edges, Collector<Link> out) {
      Iterator<Link> vertex = vertices.iterator();
      if (!vertex.hasNext()) {
        return;
      }
      String label = vertex.next().label;
      Map<String, Long> degrees = new HashMap<>();
      for (Link edge : edges) {
        degrees.merge(edge.label, 1L, Long::sum);
        if (atSource) {
          ElementId target = new ElementId(edge.otherHigh, edge.otherLow);
          out.collect(Link.of(target, new ElementId(edge.high, edge.low), edge.label, label));
        } else {
          tally.addConnection(edge.otherLabel, edge.label, label);
        }
      }
      tally.addDegrees(atSource, label, degrees);
    }

    @Override
    public void close() {
      report(getRuntimeContext(), name, tally);
    }
  }
}
