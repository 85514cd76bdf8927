"""Group-sequential graphs (Maurer and Bretz 2013)."""
