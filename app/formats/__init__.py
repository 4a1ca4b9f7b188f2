"""Files in and out: `reading` turns any known format into a shop, and `writing` a schedule into a document."""
