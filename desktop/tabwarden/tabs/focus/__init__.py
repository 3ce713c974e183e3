"""Suspending all but the current work for a while."""
