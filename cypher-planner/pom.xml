<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.cypherflow</groupId>
    <artifactId>cypherflow</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cypher-planner</artifactId>
  <description>Turns a checked query and statistics into a logical and a physical plan</description>

  <dependencies>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-parser</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-statistics</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cypherflow</groupId>
      <artifactId>cypher-embedding</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
