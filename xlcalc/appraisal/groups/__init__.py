"""Groups of inputs, with their rules, that several methods have."""
