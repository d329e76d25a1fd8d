"""Time histories judged by level: what `response` and `compare` share."""
