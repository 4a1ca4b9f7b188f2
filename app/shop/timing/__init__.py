"""Units, timestamps and shift calendars."""
