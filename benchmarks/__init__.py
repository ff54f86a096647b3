"""Speed, as ratios to a peer in the same run: python -m benchmarks [--cpu] [startup] [engine] [workbooks] [batch]"""
