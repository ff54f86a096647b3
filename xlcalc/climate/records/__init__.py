"""Dated records, whatever file they came from: checking them, and averaging them into twelve months."""
