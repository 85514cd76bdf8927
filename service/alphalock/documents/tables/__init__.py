"""Evidence from files as people save them. What is ambiguous is refused with its row and column."""
