"""The controller process: wiring, server, database, event stream, start and stop."""
