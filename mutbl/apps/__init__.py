"""Applications of the core. Each is entered in `mutbl.registry`."""
