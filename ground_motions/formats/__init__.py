"""A detector and a reader for each file format; `detection` lists them."""
