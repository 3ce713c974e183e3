"""The Tabs pane."""
