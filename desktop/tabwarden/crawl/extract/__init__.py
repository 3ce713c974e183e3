"""HTML in, Markdown and links out. The only code that touches turbohtml."""
