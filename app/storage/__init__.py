"""The store of what users keep, and the cache of what can be computed again."""
