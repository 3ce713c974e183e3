// What a page can tell us about its own health.
