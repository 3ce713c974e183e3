"""The API client that the window and the command line share."""
