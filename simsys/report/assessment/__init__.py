"""The sections that the reports of `response` and `compare` share, in the order of a reviewer."""
