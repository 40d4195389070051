"""Sends values to a server and back in a transaction that writes, then prints the answer to a query."""
import datetime
import os
import sys

from neo4j import GraphDatabase

address, query = sys.argv[1:]
with GraphDatabase.driver(address, auth=("neo4j", os.environ["CYPHERFLOW_PASSWORD"])) as driver:
    sent = {"day": datetime.date(1815, 12, 10), "hash": b"\x00\xff", "scores": [1.5, 2.0]}
    records, summary, _ = driver.execute_query("CREATE (v:Visit) SET v = $sent RETURN v", sent=sent)
    assert dict(records[0]["v"]) == sent and summary.counters.nodes_created == 1
    print(driver.execute_query(query).records[0]["answer"])
