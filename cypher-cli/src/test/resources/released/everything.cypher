MATCH (v) RETURN labels(v) AS l, properties(v) AS p ORDER BY l, p;
MATCH (a)-[e]->(b) RETURN type(e) AS t, properties(e) AS p, properties(a) AS s, properties(b) AS d ORDER BY t, p, s, d
