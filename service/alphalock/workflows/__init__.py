"""What a user does, each in its own transaction."""
