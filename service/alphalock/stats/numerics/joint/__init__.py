"""Probabilities of correlated normal and t statistics, on fixed nodes.

No sum here goes through BLAS, whose order of addition depends on its threads: the same input gives the same bytes.
"""
