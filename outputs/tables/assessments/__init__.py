"""Tables of what is assessed with the loads: materials, reliability, buildings, towers and checks."""
