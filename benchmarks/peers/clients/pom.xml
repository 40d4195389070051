<?xml version="1.0" encoding="UTF-8"?>
<!-- The class paths of the Java clients in server-test. cypher-shell is under the GPL, and nothing ships it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.cypherflow</groupId>
  <artifactId>bolt-clients</artifactId>
  <version>0.1.0</version>

  <profiles>
    <profile>
      <id>jdbc</id>
      <dependencies>
        <dependency>
          <groupId>org.neo4j</groupId>
          <artifactId>neo4j-jdbc</artifactId>
          <version>6.8.0</version>
        </dependency>
        <dependency>
          <groupId>org.neo4j.driver</groupId>
          <artifactId>neo4j-java-driver</artifactId>
          <version>6.3.0</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>shell</id>
      <dependencies>
        <dependency>
          <groupId>org.neo4j</groupId>
          <artifactId>cypher-shell</artifactId>
          <version>5.26.23</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
