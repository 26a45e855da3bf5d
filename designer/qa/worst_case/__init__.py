"""Tries a design with the longest values, in every language and under every condition."""
