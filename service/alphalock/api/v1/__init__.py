"""Version 1 of the API. Every module here has a `routes` object, and is found by being here."""
