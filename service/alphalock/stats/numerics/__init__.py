"""Numbers and algorithms that several procedures share."""
