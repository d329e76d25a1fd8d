"""The live page of `simsys explore`. It shows what the public functions give, and computes nothing."""
