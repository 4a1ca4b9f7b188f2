"""Headrace and its peers behind one interface: a trial goes in, and a checked outcome comes out."""
