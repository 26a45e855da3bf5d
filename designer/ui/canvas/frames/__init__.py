"""Frames in millimetres on the canvas: their gestures, tools and typing."""
