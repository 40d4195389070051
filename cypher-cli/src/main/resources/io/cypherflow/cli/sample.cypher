// The graph that queries run on when no --graph is given.
CREATE
  (leipzig:City {name: 'Leipzig'}),
  (dresden:City {name: 'Dresden'}),
  (uni:University {name: 'Uni Leipzig'})-[:isLocatedIn]->(leipzig),
  (graphs:Tag {name: 'Graphs'}),
  (flink:Tag {name: 'Flink'}),
  (databases:Tag {name: 'Databases'}),

  (alice:Person {name: 'Alice', gender: 'female', born: 1984})-[:isLocatedIn]->(leipzig),
  (bob:Person {name: 'Bob', gender: 'male', born: 1979})-[:isLocatedIn]->(leipzig),
  (carol:Person {name: 'Carol', gender: 'female', born: 1991})-[:isLocatedIn]->(dresden),
  (dave:Person {name: 'Dave', gender: 'male', born: 1988})-[:isLocatedIn]->(dresden),
  (eve:Person {name: 'Eve', gender: 'female', born: 1995})-[:isLocatedIn]->(leipzig),

  (alice)-[:knows {since: 2014}]->(bob),
  (bob)-[:knows {since: 2014}]->(alice),
  (bob)-[:knows {since: 2013}]->(carol),
  (carol)-[:knows {since: 2016}]->(dave),
  (eve)-[:knows {since: 2015}]->(alice),
  (eve)-[:knows {since: 2017}]->(bob),

  (alice)-[:studyAt {classYear: 2008}]->(uni),
  (eve)-[:studyAt {classYear: 2019}]->(uni),
  (alice)-[:hasInterest]->(graphs),
  (alice)-[:hasInterest]->(databases),
  (bob)-[:hasInterest]->(flink),
  (dave)-[:hasInterest]->(graphs),
  (eve)-[:hasInterest]->(flink),

  (forum:Forum {title: 'Graph processing'})-[:hasModerator]->(alice),
  (forum)-[:hasMember]->(bob),
  (forum)-[:hasMember]->(dave),
  (forum)-[:containerOf]->(post:Post {content: 'Cypher on Flink?'})-[:hasCreator]->(alice),
  (post)-[:hasTag]->(flink),
  (post)<-[:replyOf]-(answer:Comment {content: 'Yes, as one dataflow.'})-[:hasCreator]->(bob),
  (answer)<-[:replyOf]-(:Comment {content: 'Paths too?'})-[:hasCreator]->(dave);
