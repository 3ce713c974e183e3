"""The crawl engine: captures a documentation site as Markdown."""
