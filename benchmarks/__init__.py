"""Speed, as ratios to peers or baselines measured in the same run. Run `python -m benchmarks [TOPIC...]`."""
