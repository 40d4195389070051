// Sends values to a server and back in a transaction that writes, then prints the answer to a query.
const assert = require('node:assert');
const neo4j = require('neo4j-driver');

async function main(address, query) {
  const driver = neo4j.driver(address, neo4j.auth.basic('neo4j', process.env.CYPHERFLOW_PASSWORD));
  try {
    const sent = { big: neo4j.int('9007199254740993'), place: new neo4j.types.Point(neo4j.int(7203), 1.5, 2) };
    const { records, summary } = await driver.executeQuery('CREATE (v:Visit) SET v = $sent RETURN v', { sent });
    assert.deepStrictEqual(records[0].get('v').properties, sent);
    assert.strictEqual(summary.counters.updates().nodesCreated, 1);
    console.log((await driver.executeQuery(query)).records[0].get('answer'));
  } finally {
    await driver.close();
  }
}

main(...process.argv.slice(2));
