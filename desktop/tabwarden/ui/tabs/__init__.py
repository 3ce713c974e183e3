"""The Tabs, Journal and Memory panes."""
