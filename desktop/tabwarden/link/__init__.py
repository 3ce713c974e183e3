"""Connections to browser extensions: envelopes, requests, heartbeat, topics, pairing."""
