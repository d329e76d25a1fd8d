"""The strength that records demand, beside the law's Ds."""
