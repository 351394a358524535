"""The time from every vertex, b(G) and the broadcast centre."""
