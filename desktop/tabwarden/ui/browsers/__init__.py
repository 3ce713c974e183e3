"""The Browsers pane."""
