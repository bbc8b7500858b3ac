"""What results look like in a terminal: lines for people, and under `--json` one JSON object for each.

There is a file for each command that has much to say. All of it is text made from values; `satcr.cli` prints.
"""
