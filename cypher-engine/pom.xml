<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cypherflow</groupId>
    <artifactId>cypherflow</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cypher-engine</artifactId>
  <description>Runs statements: sessions, transactions, where a job runs, and results</description>

  <dependencies>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-minicluster</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-algorithms</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-store</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.gradoop</groupId>
      <artifactId>gradoop-flink</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-java</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-clients</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
  </dependencies>
</project>
