"""Sensitivity, break-even and risk."""
