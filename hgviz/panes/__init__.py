"""What each part of a page shows, as plain data that the app and the handouts both draw."""
