"""Reading what other suspenders leave behind."""
