package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A draft is right for the usual ways to name keys, and the graph that it describes opens. */
class MapCommandTest {
  @TempDir Path folder;

  private Path draft(String... namesAndTables) throws IOException {
    for (int i = 0; i < namesAndTables.length; i += 2) {
      Files.writeString(
          folder.resolve(namesAndTables[i]), namesAndTables[i + 1].replace(' ', '\n'));
    }
    return Files.writeString(folder.resolve("graph.sql"), Outcome.ok("map", folder).out());
  }

  private static List<String> edges(Path graph) {
    return Outcome.rows(
        graph,
        "MATCH (a)-[e]->(b) RETURN labels(a)[0] + ' ' + type(e) + ' ' + labels(b)[0], count(*)");
  }

  @Test
  void camelCaseLinkTablesAndSelfReferences() throws IOException {
    Path graph =
        draft(
            "employees.csv", "employeeID,name,reportsTo 1,A,2 2,B,NULL 3,C,2",
            "categories.csv", "categoryID,name 1,x 2,y",
            "products.csv", "productID,categoryID,stock 1,1,2 2,1,1 3,2,2",
            "orders.csv", "orderID;employeeID 100;1 101;3",
            "order-details.csv", "orderID,productID,quantity 100,1,2 101,1,3");
    assertThat(edges(graph))
        .containsExactlyInAnyOrder(
            "'Employee REPORTS_TO Employee', 2",
            "'Product CATEGORY Category', 3",
            "'Order EMPLOYEE Employee', 2",
            "'Order ORDER_DETAILS Product', 2");
  }

  @Test
  void prefixedKeysTextCodesAndJsonLines() throws IOException {
    Path graph =
        draft(
            "customer.tbl", "c_custkey|c_name 1|A 2|B",
            "orders.jsonl", "{\"o_orderkey\":7,\"o_custkey\":2} {\"o_orderkey\":8,\"o_custkey\":2}",
            "airports.csv", "id,iata 1,AAA 2,BBB 3,CCC",
            "routes.csv", "src,dst AAA,BBB BBB,CCC AAA,CCC");
    assertThat(edges(graph))
        .containsExactlyInAnyOrder("'Order O_CUSTKEY Customer', 2", "'Airport ROUTES Airport', 3");
  }

  @Test
  void aNameAloneMakesNoKeyAndNoReference() throws IOException {
    Path graph =
        draft(
            "users.csv",
            "id,name 1,A 2,B 3,C",
            "posts.csv",
            "id,user_id 1,8 2,9",
            "logs.csv",
            "id,text 1,a 1,b",
            "likes.csv",
            "id,user_id 1,1 2,2 3,7");
    assertThat(edges(graph)).containsExactly("'Like USER User', 2");
    assertThat(Files.readString(graph))
        .contains("'logs.csv' AS Log,", "only 66% of the sampled values");
    assertThat(Outcome.failure("query", "--graph", folder, "RETURN 1")).contains("cypherflow map");
    assertThat(Outcome.ok("stats", "--graph", graph).err()).contains("no USER edge", ": 1.");
    assertThat(
            Outcome.ok(
                    "convert",
                    "--graph",
                    graph,
                    "--to",
                    "store",
                    "--output",
                    folder.resolve("store"))
                .err())
        .contains("no USER edge", ": 1.");
    assertThat(
            Outcome.failure(
                "query",
                "--graph",
                graph,
                "--format",
                "csv",
                "--output",
                folder.resolve("users.csv"),
                "--overwrite",
                "RETURN 1"))
        .contains("would replace the graph");
  }

  @Test
  void numbersAreAReferenceOnlyUnderAFittingName() throws IOException {
    Path graph =
        draft(
            "films.csv",
            "filmId,title 1,A 2,B 3,C",
            "ratings.csv",
            "userId,filmId,stars 1,2,5 2,2,4 3,1,4 1,3,1");
    assertThat(graph)
        .content()
        .contains("`filmId` of ratings.csv seems to refer")
        .doesNotContain("userId");
  }
}
