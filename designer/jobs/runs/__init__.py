"""A run is a design with its rows and options. These modules build it, issue it and check it."""
