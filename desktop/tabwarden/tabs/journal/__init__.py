"""Snapshots of windows, tabs and groups, and reopening them."""
