// The labels in use.
// db.labels() :: (label :: STRING)
MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label

// The edge types in use.
// db.relationshipTypes() :: (relationshipType :: STRING)
MATCH ()-[e]->() RETURN DISTINCT type(e) AS relationshipType

// The property keys in use.
// db.propertyKeys() :: (propertyKey :: STRING)
MATCH (n) UNWIND keys(n) AS propertyKey RETURN propertyKey
UNION MATCH ()-[e]->() UNWIND keys(e) AS propertyKey RETURN propertyKey

// A vertex for each label, and an edge for each type that joins two.
// db.schema.visualization() :: (nodes :: LIST<NODE>, relationships :: LIST<RELATIONSHIP>)
CALL db.labels() YIELD label
WITH collect(label) AS labels
CALL () {
  MATCH (a)-[e]->(b)
  WITH DISTINCT labels(a) AS sources, type(e) AS type, labels(b) AS targets
  UNWIND sources AS source UNWIND targets AS target
  RETURN collect(DISTINCT [source, type, target]) AS joins
}
WITH picture(labels, joins) AS both
RETURN both[0] AS nodes, both[1] AS relationships

// Answers, so that a client can test its connection.
// db.ping() :: (success :: BOOLEAN)
RETURN true AS success

// The version of Neo4j whose Cypher this is. Clients choose their queries by it.
// dbms.components() :: (name :: STRING, versions :: LIST<STRING>, edition :: STRING)
RETURN 'Neo4j Kernel' AS name, ['5.26.0'] AS versions, 'community' AS edition

// The name that clients know the graph by.
// db.info() :: (id :: STRING, name :: STRING, creationDate :: STRING)
RETURN 'cypherflow' AS id, 'neo4j' AS name, null AS creationDate

// The size of each combination of labels, with a row for each of its keys.
// db.schema.vertexCounts() :: (labels :: LIST<STRING>, count :: INTEGER, key :: STRING, types :: LIST<STRING>, keyCount :: INTEGER)
MATCH (n)
WITH labels(n) AS labels, [key IN keys(n) | [key, storedType(n[key])]] AS shape, count(*) AS size
WITH apoc.coll.sort(labels) AS labels, sum(size) AS count, collect([shape, size]) AS shapes
WITH labels, count, shapes, all(it IN shapes WHERE it[0] = []) AS bare
UNWIND shapes AS shape
UNWIND CASE WHEN bare THEN [null] ELSE shape[0] END AS property
WITH labels, count, bare, property[0] AS key, collect(DISTINCT property[1]) AS types, sum(shape[1]) AS size
RETURN labels, count, key, CASE WHEN NOT bare THEN apoc.coll.sort(types) END AS types, CASE WHEN bare THEN 0 ELSE size END AS keyCount

// The size of each type of edge, with a row for each of its keys.
// db.schema.edgeCounts() :: (type :: STRING, count :: INTEGER, key :: STRING, types :: LIST<STRING>, keyCount :: INTEGER)
MATCH ()-[e]->()
WITH type(e) AS type, [key IN keys(e) | [key, storedType(e[key])]] AS shape, count(*) AS size
WITH type, sum(size) AS count, collect([shape, size]) AS shapes
WITH type, count, shapes, all(it IN shapes WHERE it[0] = []) AS bare
UNWIND shapes AS shape
UNWIND CASE WHEN bare THEN [null] ELSE shape[0] END AS property
WITH type, count, bare, property[0] AS key, collect(DISTINCT property[1]) AS types, sum(shape[1]) AS size
RETURN type, count, key, CASE WHEN NOT bare THEN apoc.coll.sort(types) END AS types, CASE WHEN bare THEN 0 ELSE size END AS keyCount

// How many edges of each type join two combinations of labels.
// db.schema.connectionCounts() :: (sources :: LIST<STRING>, type :: STRING, targets :: LIST<STRING>, count :: INTEGER)
MATCH (a)-[e]->(b)
WITH labels(a) AS sources, type(e) AS type, labels(b) AS targets, count(*) AS size
RETURN apoc.coll.sort(sources) AS sources, type, apoc.coll.sort(targets) AS targets, sum(size) AS count

// The properties of each combination of labels, and their types.
// db.schema.nodeTypeProperties() :: (nodeType :: STRING, nodeLabels :: LIST<STRING>, propertyName :: STRING, propertyTypes :: LIST<STRING>, mandatory :: BOOLEAN)
CALL db.schema.vertexCounts() YIELD labels, count, key, types, keyCount
RETURN apoc.text.join([label IN labels | ':`' + label + '`'], '') AS nodeType, labels AS nodeLabels, key AS propertyName,
  types AS propertyTypes, keyCount = count AS mandatory

// The properties of each type of edge, and their types.
// db.schema.relTypeProperties() :: (relType :: STRING, propertyName :: STRING, propertyTypes :: LIST<STRING>, mandatory :: BOOLEAN)
CALL db.schema.edgeCounts() YIELD type, count, key, types, keyCount
RETURN ':`' + type + '`' AS relType, key AS propertyName, types AS propertyTypes, keyCount = count AS mandatory

// A row for each property of a label or type, and for each type of edge that leaves a label.
// apoc.meta.data(config = {} :: MAP) :: (label :: STRING, property :: STRING, count :: INTEGER, unique :: BOOLEAN, index :: BOOLEAN, existence :: BOOLEAN, type :: STRING, array :: BOOLEAN, other :: LIST<STRING>, elementType :: STRING)
WITH config WHERE hasOnly(coalesce(config, {}), ['sample', 'maxRels'], 'apoc.meta.data')
CALL () {
  CALL db.schema.vertexCounts() YIELD labels, key, types WHERE key IS NOT NULL
  UNWIND labels AS label
  RETURN label, key AS property, 0 AS count, apocType(max(last(types))) AS type, [] AS other, 'node' AS elementType
  UNION ALL
  CALL db.schema.edgeCounts() YIELD type, key, types WHERE key IS NOT NULL
  RETURN type AS label, key AS property, 0 AS count, apocType(last(types)) AS type, [] AS other, 'relationship' AS elementType
  UNION ALL
  CALL db.schema.connectionCounts() YIELD sources, type, targets, count AS size
  UNWIND sources AS source
  WITH source, type, sum(size) AS count, apoc.coll.sort(apoc.coll.toSet(apoc.coll.flatten(collect(targets)))) AS other
  UNWIND [[source, type, 'node'], [type, source, 'relationship']] AS view
  RETURN view[0] AS label, view[1] AS property, count, 'RELATIONSHIP' AS type, other, view[2] AS elementType
}
RETURN label, property, count, [label, property] IN $unique AS unique, [label, property] IN $indexed AS index,
  [label, property] IN $required AS existence, type, type = 'LIST' AS array, other, elementType

// One map of the labels and types, with their sizes, properties and neighbours.
// apoc.meta.schema(config = {} :: MAP) :: (value :: MAP)
WITH config WHERE hasOnly(coalesce(config, {}), ['sample', 'maxRels'], 'apoc.meta.schema')
CALL () {
  CALL apoc.meta.data() YIELD label, property, type, unique, index, existence, array, elementType
  WHERE type <> 'RELATIONSHIP'
  WITH elementType + label AS owner, collect([property, CASE elementType
    WHEN 'node' THEN {type: type, unique: unique, indexed: index, existence: existence}
    ELSE {type: type, array: array, indexed: index, existence: existence} END]) AS pairs
  RETURN apoc.map.fromPairs(collect([owner, apoc.map.fromPairs(pairs)])) AS properties
}
CALL () {
  CALL db.schema.vertexCounts() YIELD labels, count
  WITH DISTINCT labels, count AS size
  UNWIND labels AS label
  WITH label, sum(size) AS size, apoc.coll.flatten(collect(labels)) AS companions
  RETURN collect({label: label, size: size, companions: apoc.coll.sort(apoc.coll.subtract(companions, [label]))}) AS vertices
}
CALL () {
  CALL db.schema.connectionCounts() YIELD sources, type, targets, count AS size
  WITH type, sum(size) AS size, collect({sources: sources, targets: targets, size: size}) AS joins
  RETURN collect({type: type, size: size, joins: joins}) AS edges
}
RETURN apoc.map.fromPairs(
  [e IN edges | [e.type + CASE WHEN e.type IN [v IN vertices | v.label] THEN ' (relationship)' ELSE '' END,
    {type: 'relationship', count: e.size, properties: coalesce(properties['relationship' + e.type], {})}]]
  + [v IN vertices | [v.label, {
    type: 'node', count: v.size, labels: v.companions, properties: coalesce(properties['node' + v.label], {}),
    // Where a type goes both ways, the outgoing edges come last and so take its place in the map.
    relationships: apoc.map.fromPairs([side IN apoc.coll.flatten([e IN edges | [
        {edge: e, direction: 'in', far: 'sources', joins: [j IN e.joins WHERE v.label IN j.targets]},
        {edge: e, direction: 'out', far: 'targets', joins: [j IN e.joins WHERE v.label IN j.sources]}]])
      WHERE side.joins <> [] | [side.edge.type, {
        direction: side.direction, count: reduce(size = 0, j IN side.joins | size + j.size),
        labels: apoc.coll.sort(apoc.coll.toSet(apoc.coll.flatten([j IN side.joins | j[side.far]]))),
        properties: coalesce(properties['relationship' + side.edge.type], {})}]])}]]) AS value

// Merges vertices into the first of them, with their labels, properties and edges.
// apoc.refactor.mergeNodes(nodes :: LIST<NODE>, config = {} :: MAP) :: (node :: NODE)
WITH apoc.coll.toSet([it IN nodes WHERE it IS NOT NULL]) AS members, config
WHERE hasOnly(coalesce(config, {}), ['properties', 'mergeRels'], 'apoc.refactor.mergeNodes') AND members <> []
WITH head(members) AS node, tail(members) AS others, coalesce(config.mergeRels, false) AS mergesEdges,
  config.properties AS mode
// All rows run at once. An edge to its successor tells the other rows what becomes of a vertex.
FOREACH (i IN range(0, size(others) - 1) | FOREACH (gone IN [others[i]] | CREATE (gone)-[:`successor in mergeNodes` {rank: i}]->(node)))
WITH node, others, mergesEdges, mode
CALL (node) {
  MATCH (gone)-[link:`successor in mergeNodes`]->(node)
  WITH gone, link.rank AS rank
  WHERE require(COUNT { (gone)-[:`successor in mergeNodes`]->() } = 1 AND NOT EXISTS { (node)-[:`successor in mergeNodes`]->() },
    'apoc.refactor.mergeNodes got a vertex that another row merges away. Collect each group of duplicates into one list.')
  RETURN apoc.coll.sort(collect([rank, id(gone), properties(gone), labels(gone)])) AS merged
}
CALL (others) {
  UNWIND others AS gone
  MATCH (gone)-[e]-(far) WHERE type(e) <> 'successor in mergeNodes'
  OPTIONAL MATCH (far)-[:`successor in mergeNodes`]->(successor)
  // An edge between two vertices that go is copied for its source.
  WITH e, startNode(e) = gone AS leaves, far, successor WHERE leaves OR successor IS NULL
  RETURN collect({type: type(e), properties: properties(e), leaves: leaves, far: coalesce(successor, far)}) AS moved
}
// APOC leaves the loops that the first vertex already has as they are.
WITH node, others, moved, mergesEdges, mode, COLLECT { MATCH (node)-[loop]->(node) RETURN loop } AS loops,
  apoc.coll.flatten([it IN merged | it[3]]) AS labels,
  mergedProperties([properties(node)] + [it IN merged | it[2]], coalesce(mode, 'overwrite')) AS properties
FOREACH (gone IN others | DETACH DELETE gone)
FOREACH (it IN moved |
  FOREACH (source IN [CASE WHEN it.leaves THEN node ELSE it.far END] |
    FOREACH (target IN [CASE WHEN it.leaves THEN it.far ELSE node END] |
      CREATE (source)-[copy:$(it.type)]->(target) SET copy = it.properties)))
SET node = properties, node:$(labels)
WITH node, mode, loops, mergesEdges AND others <> [] AS mergesEdges
CALL (node, mode, loops, mergesEdges) {
  MATCH (node)-[e]-(far) WHERE mergesEdges AND NOT e IN loops
  WITH mode, type(e) AS type, startNode(e) AS source, far, apoc.coll.sort(collect([e, properties(e)])) AS parallel
  WHERE size(parallel) > 1
  RETURN collect({edges: [it IN parallel | it[0]], properties: mergedProperties([it IN parallel | it[1]], coalesce(mode, 'combine'))}) AS bundles
}
FOREACH (bundle IN bundles |
  FOREACH (kept IN bundle.edges[..1] | SET kept = bundle.properties)
  FOREACH (extra IN bundle.edges[1..] | DELETE extra))
RETURN node
