"""Real parts for tests and benchmarks: controller, browser, display, servers, window."""
