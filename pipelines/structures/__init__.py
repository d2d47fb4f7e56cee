"""The loads on a building: from its site to tables, a sheet to sign and a file for design programs."""
