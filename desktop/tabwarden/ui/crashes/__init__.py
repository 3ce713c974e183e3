"""The Crashes pane."""
