"""Serves the viewer on the loopback address, with an .hpk file and its source, or a source to generalize."""
