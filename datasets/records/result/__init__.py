"""What reading a file of records gives: its series, its warnings and an account of the reading."""
