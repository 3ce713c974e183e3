"""Getting the extension into a browser: its folder, and a browser on a profile of ours."""
