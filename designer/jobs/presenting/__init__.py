"""Showing tickets to a device, and recording its verdicts."""
