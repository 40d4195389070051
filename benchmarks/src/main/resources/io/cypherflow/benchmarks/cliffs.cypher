// A few rows of very many.
MATCH (a:Person)-[:knows]-()-[:knows]-()-[:likes]->(m) RETURN a.firstName, m.id LIMIT 20;
MATCH p = (:Person {id: 5})-[:knows*3..]-() RETURN length(p) LIMIT 3;
MATCH (p:Person) WHERE NOT EXISTS { (p)<-[:knows]-()<-[:knows]-()-[:likes]->()-[:hasTag]->() } RETURN count(*);

// Paths that need not be listed.
MATCH p = shortestPath((:Person {id: 5})-[:knows*]-(:Person {id: 250})) WHERE length(p) % 2 = 1 RETURN length(p);
MATCH p = SHORTEST 5 (:Person {id: 5})-[:knows]->+(:Person {id: 250}) RETURN sum(length(p));
MATCH (:Person {id: 5})-[r:knows*..6]->(b)
WHERE all(i IN range(1, size(r) - 1) WHERE r[i - 1].creationDate > r[i].creationDate + 5000000000) RETURN count(*);
MATCH (:Person {id: 5})-[:knows]-()-[:knows*]-(b) RETURN count(DISTINCT b);

// A list that is read by index.
MATCH (c:Comment) WITH c ORDER BY c.id WITH collect(c) AS cs
UNWIND range(0, size(cs) - 2) AS i RETURN sum(CASE WHEN cs[i].length < cs[i + 1].length THEN 1 ELSE 0 END);

// Joins without a plain equality.
MATCH (a:Comment), (b:Post) WHERE a.id IN [b.id, b.id * 2] OR a.creationDate = b.creationDate RETURN count(*);
MATCH (a:Comment), (b:Comment) WHERE b.creationDate >= a.creationDate - 50 AND b.creationDate < a.creationDate RETURN count(*);
