"""Facts and face to bytes and back: records, seals and keys."""
