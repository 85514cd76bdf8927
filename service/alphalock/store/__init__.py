"""Tables and queries. Nothing here commits: the workflow that opened the transaction does."""
