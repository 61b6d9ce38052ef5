"""What one cell or label says, in the languages that are known. All stages draw on this."""
