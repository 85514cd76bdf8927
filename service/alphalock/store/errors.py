"""What can go wrong with the store. Importing this does not import SQLAlchemy."""


class DatabaseUnavailable(Exception):
    """The database is unreachable, full or locked for too long. No transaction is left half done."""
