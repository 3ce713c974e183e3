"""Crashed and hung tabs and browsers."""
