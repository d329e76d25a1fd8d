"""The public functions. They lie in a file for each family, so that a program loads only what it uses."""
