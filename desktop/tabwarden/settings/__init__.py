"""What the user can change, stored by key."""
