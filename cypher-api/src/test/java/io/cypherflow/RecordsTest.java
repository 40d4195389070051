package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.tuple.Tuple2;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A program's records out of queries, and its data sets into them. */
public class RecordsTest {
  /** A row of a result. */
  public record Member(
      String name, int age, Double score, List<Short> marks, Place home, Mood mood) {}

  record Place(String city, LocalDate since) {}

  enum Mood {
    GLAD
  }

  /** A row of a table. */
  public record Person(long id, String name) {}

  private static final String MEMBERS =
      "UNWIND [30, 40, 30] AS age RETURN 'Ada' AS name, age, CASE age WHEN 30 THEN 1 END AS score, [1, null] AS marks,"
          + " {city: 'Lund', since: date('2020-01-02')} AS home, 'GLAD' AS mood, 0 AS unused";

  private static Member member(int age, Double score) {
    return new Member(
        "Ada",
        age,
        score,
        Arrays.asList((short) 1, null),
        new Place("Lund", LocalDate.of(2020, 1, 2)),
        Mood.GLAD);
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void rowsAreRecordsLocallyAndInAJob(Flink flink) throws Exception {
    LogicalGraph graph = LogicalGraph.fromScript("CREATE ({city: 'Lund'})", flink.config());
    CypherTable table = graph.cypherTable(MEMBERS);
    assertThat(table.collect(Member.class))
        .containsExactly(member(30, 1.0), member(40, null), member(30, 1.0));
    assertThat(table.rows(Member.class).distinct("age").collect())
        .containsExactlyInAnyOrder(member(30, 1.0), member(40, null));
    assertThat(
            graph
                .cypherTable("MATCH (n) RETURN n.city AS city, n.since AS since")
                .rows(Place.class)
                .rebalance()
                .collect())
        .containsExactly(new Place("Lund", null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "WITH {id: 1} AS p RETURN p.id, \"a\" AS name | `Person.id` has no column. The query returns [p.id, name]. Write `p.id AS id`.",
        "RETURN 1 AS id, 1 AS nmae | Did you mean `nmae`?",
        "RETURN 1.5 AS id, \"a\" AS name | `Person.id` needs long, but the query gives the Float 1.5",
        "RETURN null AS id, \"a\" AS name | gives null",
        "RETURN 1 AS id, 2 AS name | `Person.name` needs String"
      })
  void aWrongNameOrTypeIsSaid(String query, String message) {
    CypherTable table = LogicalGraph.fromScript("", Flink.COLLECTION.config()).cypherTable(query);
    assertThatThrownBy(() -> table.collect(Person.class))
        .isInstanceOf(CypherException.class)
        .hasMessageContaining(message);
    assertThatThrownBy(() -> table.rows(Person.class).collect()).hasStackTraceContaining(message);
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aDataSetIsUnwoundInReadsAndWrites(Flink flink) {
    GradoopFlinkConfig config = flink.config();
    ExecutionEnvironment environment = config.getExecutionEnvironment();
    CypherOptions options =
        CypherOptions.defaults()
            .withParameter(
                "people",
                environment.fromElements(
                    new Person(1, "Ada"), new Person(2, "Bo"), new Person(2, "Bo")))
            .withParameter("ids", environment.generateSequence(2, 2000));
    LogicalGraph graph =
        LogicalGraph.fromScript("CREATE (:P {id: 1})", config)
            .update(
                "UNWIND $people AS row MERGE (p:P {id: row.id}) SET p.name = row.name CREATE (p)-[:SEEN]->(:Visit)",
                options);
    assertThat(
            Tables.rows(
                graph, "MATCH (p:P)-->(v) RETURN p.name, count(DISTINCT v) ORDER BY p.name"))
        .containsExactly("'Ada', 1", "'Bo', 2");
    assertThat(
            Tables.rows(
                graph.cypherTable("UNWIND $ids AS id MATCH (p:P {id: id}) RETURN p.name", options)))
        .containsExactly("'Bo'");
    assertThat(
            Tables.rows(
                graph.cypherTable(
                    "MATCH (p:P) UNWIND $ids AS a UNWIND $people AS b RETURN count(*)", options)))
        .containsExactly("11994");
    assertThat(
            Tables.rows(
                graph.cypherTable(
                    "MATCH (p:P) WHERE EXISTS { UNWIND $ids AS id WITH id WHERE id = p.id } RETURN p.name",
                    options)))
        .containsExactly("'Bo'");
    assertThat(
            Tables.rows(
                graph.update(
                    "CREATE (h:Hub) WITH h UNWIND $people AS row CREATE (h)-[:TO]->(:New)",
                    options),
                "MATCH (:Hub)-->(n) RETURN count(DISTINCT n)"))
        .containsExactly("3");
    assertThatThrownBy(() -> graph.cypherTable("RETURN size($ids)", options))
        .hasMessageContaining("can only be unwound");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void dataSetsAreTheTablesOfAMapping(Flink flink) {
    GradoopFlinkConfig config = flink.config();
    ExecutionEnvironment environment = config.getExecutionEnvironment();
    String mapping =
        "CREATE PROPERTY GRAPH g VERTEX TABLES (people KEY (id) LABEL P) EDGE TABLES (knows SOURCE KEY (f0) REFERENCES people DESTINATION KEY (f1) REFERENCES people (name) NO PROPERTIES)";
    DataSet<Tuple2<Integer, String>> knows =
        environment.fromElements(Tuple2.of(1, "Bo"), Tuple2.of(1, "Bo"), Tuple2.of(2, "Cy"));
    LogicalGraph graph =
        LogicalGraph.fromTables(
            mapping,
            Map.of(
                "people",
                environment.fromElements(new Person(1, "Ada"), new Person(2, "Bo")),
                "knows",
                knows),
            config);
    assertThat(
            Tables.rows(
                graph, "MATCH (a:P)-[e:knows]->(b) RETURN a.name, count(DISTINCT e), b.name"))
        .containsExactly("'Ada', 2, 'Bo'");

    LogicalGraph repeated =
        LogicalGraph.fromTables(
            mapping,
            Map.of(
                "people",
                environment.fromElements(new Person(1, "Ada"), new Person(1, "Bo")),
                "knows",
                knows),
            config);
    assertThatThrownBy(() -> Tables.rows(repeated, "MATCH (n) RETURN n"))
        .hasMessageContaining("The key `id` = 1");
  }
}
