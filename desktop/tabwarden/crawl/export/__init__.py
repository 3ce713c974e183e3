"""Writes a job out as files. This runs in the command line and the window, not the controller."""
