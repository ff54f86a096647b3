"""What every method shares: its declaration, its result, and the way from a request to its inputs."""
