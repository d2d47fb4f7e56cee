"""What varies from one neighbourhood of a large network to the next."""
