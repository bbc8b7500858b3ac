"""The formats that a keyword, a fixed opening or an extension gives away, so that nothing need be guessed."""
