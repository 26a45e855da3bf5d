"""What a user asks for. The only layer that writes output."""
