"""Live tabs, their timers, and suspending and restoring them."""
