"""The study of Aoyama's lecture: CE and Ccr from records."""
