"""Edge drift against the eccentricity ratio."""
