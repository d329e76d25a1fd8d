"""Springs fitted to curves of force against deformation."""
