package io.cypherflow.peers;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;

/** Writes through JDBC, then prints the answer to a query from JDBC and from the Java driver. */
public final class Client {
  private Client() {}

  public static void main(String[] arguments) throws SQLException {
    String password = System.getenv("CYPHERFLOW_PASSWORD");
    try (Connection jdbc = DriverManager.getConnection("jdbc:" + arguments[0], "neo4j", password);
        PreparedStatement visit = jdbc.prepareStatement("CREATE (:Visit {number: $1})");
        Driver driver = GraphDatabase.driver(arguments[0], AuthTokens.basic("neo4j", password))) {
      visit.setInt(1, 7);
      visit.executeUpdate();
      ResultSet rows = jdbc.createStatement().executeQuery(arguments[1]);
      rows.next();
      String other =
          driver.executableQuery(arguments[1]).execute().records().get(0).get(0).asString();
      System.out.println(rows.getString("answer") + ", " + other);
    }
  }
}
