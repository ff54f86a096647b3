"""Places: the site library, and the gazetteer of towns."""
