// The launcher runs these once, to archive the classes that typical queries load.
MATCH (a:Person)-[:knows*1..3]->(b)<--(c) WHERE a.firstName <> ''
RETURN b, count(*) AS n ORDER BY n LIMIT 1;
MATCH (a:Person {gender: 'male'})-[:knows]->(b), (a)-[:hasInterest]->(t:Tag|City)<-[:hasInterest]-(b)
RETURN count(*);
MATCH (a:Person)-[:hasInterest]->(), (a)<-[:hasMember]-(:Forum) RETURN count(*);
MATCH (a:Person) WHERE a.id < 3 AND NOT (a)-[:workAt]->() OPTIONAL MATCH (a)-[r:likes]->(m)
RETURN DISTINCT a.lastName, collect(m.length), sum(r.creationDate);
MATCH p = shortestPath((:Person {id: 1})-[:knows*]-(:Person {id: 2})) RETURN p;
MATCH (:Person {id: 1})-[:knows]->(f)<-[:hasCreator]-(m)-[:replyOf*0..9]->(:Post)
RETURN f.lastName, m.content ORDER BY m.creationDate DESC LIMIT 2;
MATCH (a)-[:knows]->()-[:knows]->(c) WHERE a <> c AND NOT (a)-[:knows]->(c) RETURN count(DISTINCT c);
