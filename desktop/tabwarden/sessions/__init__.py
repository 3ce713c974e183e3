"""Sign-ins: one authority for tokens across any number of tabs."""
