"""The algorithms of Fomin, Fraigniaud and Golovach."""
