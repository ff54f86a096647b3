"""Inputs that follow a drop-down. Such a cell holds a look-up formula until the user types over it.

A cell that holds that formula, or is empty, follows. Anything else is the user's own, and wins.
"""
