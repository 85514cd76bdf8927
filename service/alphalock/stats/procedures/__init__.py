"""One family of procedures a module."""
