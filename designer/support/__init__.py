"""Errors, findings, limits, safe file access, child processes and caches. Nothing here is about railways."""
