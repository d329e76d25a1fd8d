"""The CE/Ccr chart, and static demands against dynamic ones."""
