"""A building that sways: in the report, on the live page and as a GIF."""
