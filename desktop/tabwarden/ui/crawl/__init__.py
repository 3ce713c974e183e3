"""The Crawl pane."""
