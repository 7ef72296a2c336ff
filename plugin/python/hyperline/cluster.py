"""Generalizing a large map, contouring a large raster, and converting many files, on a Dask cluster.

Each function takes a scheduler's address or a Client, or else starts local workers. Workers need Hyperline,
and must see the files under the same names. Calling again after an interruption does only what is left.
"""
from ._cluster_contours import contour
from ._cluster_files import convert
from ._cluster_maps import generalize

__all__ = ["contour", "convert", "generalize"]
