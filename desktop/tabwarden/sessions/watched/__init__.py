"""Sign-ins of sites that know nothing of us, seen from outside."""
