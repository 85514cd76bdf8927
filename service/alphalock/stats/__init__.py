"""The mathematics. Imports only the standard library, NumPy and SciPy."""
