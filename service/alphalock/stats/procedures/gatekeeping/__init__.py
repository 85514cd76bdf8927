"""Gatekeeping: families of hypotheses tested in turn (Dmitrienko et al. 2006; Dmitrienko, Tamhane and Wiens 2008)."""
