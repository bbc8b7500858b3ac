"""Graphs as users give them, and what can be read off their structure."""
