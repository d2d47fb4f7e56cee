"""What is known everywhere and helps to predict a load: the terrain around a place, and users' grids."""
