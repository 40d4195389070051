"""Runs one algorithm on NetworKit, and prints a number after each run.

Takes a CSV file with the ids of each edge's ends, the algorithm's name and the number of runs. A vertex
without outgoing edges has a row without a target. The graph is built once, so no warm run pays for that.
"""
import sys

import networkit as nk
import numpy as np
import pandas as pd

path, name, runs = sys.argv[1:]
table = pd.read_csv(path, dtype=str)
numbers, ids = pd.factorize(pd.concat([table["source"], table["target"]]))
sources, targets = numbers[: len(table)], numbers[len(table):]
edges = targets >= 0
directed = name in ("pageRank", "scc")
graph = nk.GraphFromCoo((sources[edges].astype(np.uint64), targets[edges].astype(np.uint64)), len(ids), directed=directed)
if name == "kCore":
    graph.removeSelfLoops()
    graph.removeMultiEdges()
graph.sortEdges()


def page_rank():
    ranks = nk.centrality.PageRank(graph, tol=0, distributeSinks=nk.centrality.SinkHandling.DistributeSinks)
    ranks.maxIterations = 20
    return np.count_nonzero(ranks.run().scores())


def louvain():
    communities = nk.community.PLM(graph).run().getPartition()
    return int(10000 * nk.community.Modularity().getQuality(communities, graph))


algorithm = {
    "pageRank": page_rank,
    "wcc": lambda: nk.components.ConnectedComponents(graph).run().numberOfComponents(),
    "louvain": louvain,
    "scc": lambda: nk.components.StronglyConnectedComponents(graph).run().numberOfComponents(),
    "kCore": lambda: nk.centrality.CoreDecomposition(graph).run().maxCoreNumber(),
    "betweenness": lambda: len(nk.centrality.EstimateBetweenness(graph, 32, False, True).run().scores()),
}[name]
for _ in range(int(runs)):
    print(algorithm(), flush=True)
