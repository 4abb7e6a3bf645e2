"""`serve`: a page for editing rules and watching them play, and the server that does all its computing."""
