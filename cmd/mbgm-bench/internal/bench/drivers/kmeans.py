"""Cluster a table with scikit-learn: kmeans.py DATA OUT COVARIATES CLUSTERS.

It does the work of mbgm-matroid solve: it reads the table, studentizes the
covariates, and writes the table with a column "block".
"""

import importlib
import sys


def main(data: str, out: str, covariates: str, clusters: str) -> None:
    # By name, because neither package comes with types.
    pandas = importlib.import_module("pandas")
    cluster = importlib.import_module("sklearn.cluster")
    table = pandas.read_csv(data)
    points = table[covariates.split(",")]
    # One start is the default from version 1.4.
    model = cluster.KMeans(n_clusters=int(clusters), n_init=1, random_state=0)
    table["block"] = model.fit_predict((points / points.std()).to_numpy())
    table.to_csv(out, index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
