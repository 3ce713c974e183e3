"""What suspending saved, measured from the browser's processes."""
