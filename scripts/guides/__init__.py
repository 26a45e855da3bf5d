"""Each guide of the manual, as the clicks and keys that it asks for."""
