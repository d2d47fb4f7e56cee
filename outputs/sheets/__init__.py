"""A calculation sheet as one printable page, in English or Ukrainian."""
