// Queries of the size and kind of LDBC's, for the graph of `generate social`.

// The nearest people with a common name, with where they studied and work.
MATCH (me:Person {id: 3}), (other:Person) WHERE other <> me AND other.firstName STARTS WITH 'A'
MATCH route = shortestPath((me)-[:knows*1..3]-(other))
WITH other, min(length(route)) AS distance ORDER BY distance, other.id LIMIT 5
MATCH (other)-[:isLocatedIn]->(city:City)
OPTIONAL MATCH (other)-[s:studyAt]->(school)-[:isLocatedIn]->(town)
WITH other, distance, city, collect([school.name, s.classYear, town.name]) AS schools
OPTIONAL MATCH (other)-[w:workAt]->(firm)-[:isLocatedIn]->(country)
WITH other, distance, city, schools, firm, w, country ORDER BY firm.id
RETURN other.id, distance, city.name, schools, collect([firm.name, w.workFrom, country.name]) AS firms
ORDER BY distance, other.id;

// Forums that my circle joined, by how much the circle posted there.
MATCH (me:Person {id: 3})-[:knows*1..2]-(friend) WHERE friend <> me
WITH DISTINCT friend
MATCH (friend)<-[m:hasMember]-(forum) WHERE m.joinDate > 1300000000000
WITH forum, collect(friend) AS members
OPTIONAL MATCH (writer)<-[:hasCreator]-(post)<-[:containerOf]-(forum) WHERE writer IN members
WITH forum, count(post) AS posts
RETURN forum.title, posts ORDER BY posts DESC, forum.id LIMIT 10;

// Who liked my messages last, and whether we know each other.
MATCH (me:Person {id: 3})<-[:hasCreator]-(message)<-[like:likes]-(fan:Person)
WITH me, fan, message, like.creationDate AS time ORDER BY time DESC, message.id
WITH me, fan, head(collect({message: message, time: time})) AS latest
RETURN fan.id, latest.message.id, (latest.time - latest.message.creationDate) / 60000 AS minutes,
       NOT (fan)-[:knows]-(me) AS stranger
ORDER BY latest.time DESC, fan.id LIMIT 10;

// Friends of friends, scored by how many of their posts are on my interests.
MATCH (me:Person {id: 3})-[:knows*2]->(other)-[:isLocatedIn]->(city)
WHERE other <> me AND NOT (me)-[:knows]->(other)
WITH DISTINCT me, other, city, datetime({epochMillis: other.birthday}).month AS month
WHERE month <= 9
OPTIONAL MATCH (other)<-[:hasCreator]-(post:Post)
WITH me, other, city, collect(post) AS posts
WITH other, city, size(posts) AS total,
     size([p IN posts WHERE (p)-[:hasTag]->()<-[:hasInterest]-(me)]) AS shared
RETURN other.id, city.name, 2 * shared - total AS score ORDER BY score DESC, other.id LIMIT 10;

// Friends who answer posts on a class of tags, with three paths in one query.
MATCH (tag:Tag)-[:hasType|isSubclassOf*0..]->(:TagClass {id: 1})
WITH collect(tag.id) AS tags
MATCH (:Person {id: 3})-[:knows*1..2]->(friend)
WITH DISTINCT tags, friend
MATCH (friend)<-[:hasCreator]-(answer:Comment)-[:replyOf*]->(:Post)-[:hasTag]->(tag) WHERE tag.id IN tags
RETURN friend.id, count(DISTINCT answer) AS answers, min(tag.name) ORDER BY answers DESC, friend.id LIMIT 10;

// All shortest paths to a few people, weighed by the replies along each edge.
MATCH path = allShortestPaths((a:Person {id: 3})-[:knows*0..]-(b:Person)) WHERE b.id IN [20, 21]
WITH collect(path) AS paths
UNWIND paths AS path
WITH [n IN nodes(path) | n.id] AS ids,
     [r IN relationships(path) | reduce(w = 0.0, v IN
       [(x:Person)<-[:hasCreator]-(:Comment)-[:replyOf]->(:Post)-[:hasCreator]->(y:Person)
        WHERE (x.id = startNode(r).id AND y.id = endNode(r).id)
           OR (x.id = endNode(r).id AND y.id = startNode(r).id) | 1.0] | w + v)] AS weights
RETURN ids, reduce(w = 0.0, v IN weights | w + v) AS weight ORDER BY weight DESC, ids;

// Optional and negated parts over the whole graph.
MATCH (first:Tag)<-[:hasTag]-(message)<-[:replyOf]-(answer:Comment)-[:hasTag]->(second:Tag)
WHERE first <> second AND NOT (answer)-[:hasTag]->(first)
OPTIONAL MATCH (message)<-[:likes]-(fan:Person)
OPTIONAL MATCH (answer)<-[:replyOf]-(rejoinder)
RETURN count(*), count(fan), count(DISTINCT rejoinder);
