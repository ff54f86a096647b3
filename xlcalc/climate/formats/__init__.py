"""Reading weather files."""
