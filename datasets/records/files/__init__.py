"""What a run needs beyond reading a file whole: long files in pieces, and files without rows."""
