"""A study's trail: entries, their tree and signatures, and all that follows from them. No database, no clock."""
