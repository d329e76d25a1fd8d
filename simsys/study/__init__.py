"""Study and building files in, running, storing."""
