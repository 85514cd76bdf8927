"""The one closure: a weighting scheme, groups with their local tests, and all that follows from them."""
