"""Benchmarks, the demo, and the measurements that they share with the tests."""
