"""What a stage reads and writes, and the cache behind it."""
