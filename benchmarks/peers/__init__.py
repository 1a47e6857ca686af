"""corrlib beside its peers. See `python -m benchmarks.peers --help`."""
