"""Charts drawn by the server: for the first paint, link previews and readers without JavaScript."""
