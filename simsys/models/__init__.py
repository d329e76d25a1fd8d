"""What is analysed, as matrices and springs in SI."""
